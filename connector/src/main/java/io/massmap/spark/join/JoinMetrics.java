package io.massmap.spark.join;

import io.massmap.spark.shim.Scala;
import java.io.Serializable;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.execution.metric.SQLMetric;
import org.apache.spark.sql.execution.metric.SQLMetrics;

/** What the Spark UI shows for a lookup join. A hit is a key that finds at least one row. */
record JoinMetrics(SQLMetric outputRows, SQLMetric keysProbed, SQLMetric hits, SQLMetric bytesRead)
    implements Serializable {

  static JoinMetrics register(SparkContext context) {
    return new JoinMetrics(
        SQLMetrics.createMetric(context, "number of output rows"),
        SQLMetrics.createMetric(context, "keys probed"),
        SQLMetrics.createMetric(context, "hits"),
        SQLMetrics.createSizeMetric(context, "bytes read", -1));
  }

  scala.collection.immutable.Map<String, SQLMetric> byName() {
    return Scala.immutableMap(
        Map.of(
            "numOutputRows",
            outputRows,
            "keysProbed",
            keysProbed,
            "hits",
            hits,
            "bytesRead",
            bytesRead));
  }
}
