package io.massmap.spark.internal.write.task;

import org.apache.spark.sql.connector.metric.CustomSumMetric;

/**
 * The rows that {@code onNullKey=drop} left out. Public, because Spark creates it by reflection.
 */
public final class DroppedRowsMetric extends CustomSumMetric {
  static final String NAME = "droppedNullKeys";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "rows dropped for a null key";
  }
}
