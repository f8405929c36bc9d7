package io.massmap.benchmarks.spark;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Spark's own ways to join. */
enum SparkPlan {
  SORT_MERGE("sort-merge", "merge", "SortMergeJoin"),
  SHUFFLED_HASH("shuffled hash", "shuffle_hash", "ShuffledHashJoin"),
  BROADCAST("broadcast", "broadcast", "BroadcastHashJoin"),
  BUCKETED("bucketed", "shuffle_hash", "ShuffledHashJoin");

  private final String title;
  private final String hint;
  private final String operator;

  SparkPlan(String title, String hint, String operator) {
    this.title = title;
    this.hint = hint;
    this.operator = operator;
  }

  Query query(Warehouse warehouse, Workload workload) {
    Dataset<Row> probe = warehouse.parquet(workload.probe());
    Dataset<Row> table =
        this == BUCKETED
            ? warehouse.bucketed(workload.table())
            : warehouse.parquet(workload.table());
    return query(workload, probe, table);
  }

  Query query(Workload workload, Dataset<Row> probe, Dataset<Row> table) {
    return new Query(
        title,
        () -> workload.join(probe, table, hint),
        this == BUCKETED ? List.of(operator, "Bucketed: true") : List.of(operator));
  }

  Path tableFolder(Warehouse warehouse, Input table) {
    return this == BUCKETED ? warehouse.bucketedFolder(table) : warehouse.parquetFolder(table);
  }
}
