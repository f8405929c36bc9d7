package io.massmap.benchmarks.spark;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The peers of a join that one target is set against. The fastest of them counts. */
enum Rivals {
  BUCKETED("the bucketed plan", SparkPlan.BUCKETED),
  PLAIN("plain Parquet", SparkPlan.SORT_MERGE, SparkPlan.SHUFFLED_HASH, SparkPlan.BROADCAST),
  SPARK("Spark's best", SparkPlan.values()),
  BROADCAST("a broadcast", SparkPlan.BROADCAST),
  DUCKDB("DuckDB"),
  JOINED_ROWS("the joined rows");

  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<SparkPlan> plans;

  Rivals(String title, SparkPlan... plans) {
    this.title = title;
    this.plans = List.of(plans);
  }

  List<Contender> contenders(Warehouse warehouse, Workload workload) {
    return switch (this) {
      case DUCKDB -> List.of(new DuckDb(warehouse, workload));
      case JOINED_ROWS -> {
        Dataset<Row> rows = warehouse.read("parquet", warehouse.joinedFolder(workload));
        yield List.of(new Query("joined rows", () -> rows, List.of("FileScan parquet")));
      }
      default -> plans.stream().<Contender>map(plan -> plan.query(warehouse, workload)).toList();
    };
  }
}
