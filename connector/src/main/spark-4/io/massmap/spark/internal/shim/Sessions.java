package io.massmap.spark.internal.shim;

import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;

/** The features of Spark 4's sessions that those of 3.5 lack. */
public final class Sessions {
  private Sessions() {}

  /** A session as Spark's internals take it. */
  public static org.apache.spark.sql.classic.SparkSession classic(SparkSession session) {
    return (org.apache.spark.sql.classic.SparkSession) session;
  }

  /** Adds a rule that sees a statement before its tables are resolved. */
  public static void beforeResolution(
      SparkSessionExtensions extensions, Function<SparkSession, Rule<LogicalPlan>> rule) {
    extensions.injectHintResolutionRule(rule::apply);
  }

  public static Dataset<Row> dataset(SparkSession session, LogicalPlan plan) {
    return org.apache.spark.sql.classic.Dataset.ofRows(classic(session), plan);
  }

  /** Rows as Spark's internals take them. */
  public static org.apache.spark.sql.classic.Dataset<Row> classic(Dataset<Row> rows) {
    return (org.apache.spark.sql.classic.Dataset<Row>) rows;
  }
}
