package io.massmap.spark.read;

import io.massmap.spark.shim.TaskCount;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** The bytes of entries that a scan has read. Public, because Spark creates it by reflection. */
public final class BytesReadMetric extends CustomSumMetric {
  private static final String NAME = "bytesRead";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "bytes read";
  }

  static CustomTaskMetric[] report(long bytes) {
    return new CustomTaskMetric[] {new TaskCount(NAME, bytes)};
  }
}
