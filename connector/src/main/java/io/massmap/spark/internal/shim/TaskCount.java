package io.massmap.spark.internal.shim;

import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** One task's value of a metric. */
public record TaskCount(String name, long value) implements CustomTaskMetric {}
