package io.massmap.spark.internal.write;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.CollectMetrics;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import scala.Option;

/** An {@code Observation} on the rows of a write waits for an SQL execution of those rows. */
public final class Observations {
  private Observations() {}

  public static boolean areOn(Dataset<Row> rows) {
    return rows.queryExecution().analyzed().exists(CollectMetrics.class::isInstance);
  }

  /** Completes those of a write that has nothing to do, as having seen no rows. */
  public static void completeUnread(Dataset<Row> rows) {
    if (areOn(rows)) {
      QueryExecution query = rows.select("*").queryExecution();
      SQLExecution.withNewExecutionId(query, Option.apply("save"), query::executedPlan);
    }
  }
}
