package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.storage.ReadCounts;
import io.massmap.spark.internal.storage.ReadMetric;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;

/** The metrics of a lookup join in the Spark UI. A hit is a key that finds at least one row. */
record JoinMetrics(
    SQLMetric outputRows,
    SQLMetric keysProbed,
    SQLMetric keysSkipped,
    SQLMetric hits,
    Map<ReadMetric, SQLMetric> reads)
    implements Serializable {
  static JoinMetrics register(SparkContext context) {
    Map<ReadMetric, SQLMetric> reads = new EnumMap<>(ReadMetric.class);
    for (ReadMetric metric : ReadMetric.values()) {
      reads.put(
          metric,
          metric.isSize
              ? SQLMetrics.createSizeMetric(context, metric.description, -1)
              : SQLMetrics.createMetric(context, metric.description));
    }
    return new JoinMetrics(
        SQLMetrics.createMetric(context, "number of output rows"),
        SQLMetrics.createMetric(context, "keys probed"),
        SQLMetrics.createMetric(context, "keys skipped"),
        SQLMetrics.createMetric(context, "hits"),
        reads);
  }

  /** Adds what has been counted since the last call. */
  void report(ReadCounts counts) {
    reads.forEach((metric, total) -> total.add(counts.take(metric)));
  }

  scala.collection.immutable.Map<String, SQLMetric> byName() {
    Map<String, SQLMetric> all =
        new HashMap<>(
            Map.of(
                "numOutputRows",
                outputRows,
                "keysProbed",
                keysProbed,
                "keysSkipped",
                keysSkipped,
                "hits",
                hits));
    reads.forEach((metric, total) -> all.put(metric.key, total));
    return Scala.immutableMap(all);
  }
}
