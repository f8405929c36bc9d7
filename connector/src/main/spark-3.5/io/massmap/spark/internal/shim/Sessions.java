package io.massmap.spark.internal.shim;

import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;

/** Stands in for what only Spark 4's sessions have. */
public final class Sessions {
  private Sessions() {}

  /** A session as Spark's internals take it. */
  public static SparkSession classic(SparkSession session) {
    return session;
  }

  /**
   * Adds a rule that sees a statement before its tables are resolved. Only the parser comes so
   * early.
   */
  public static void beforeResolution(
      SparkSessionExtensions extensions, Function<SparkSession, Rule<LogicalPlan>> rule) {
    extensions.injectParser(
        (session, parser) ->
            StatementParser.of(parser, new RewritingParser(parser, rule.apply(session))::parse));
  }

  public static Dataset<Row> dataset(SparkSession session, LogicalPlan plan) {
    return Dataset.ofRows(session, plan);
  }

  /** Rows as Spark's internals take them. */
  public static Dataset<Row> classic(Dataset<Row> rows) {
    return rows;
  }
}
