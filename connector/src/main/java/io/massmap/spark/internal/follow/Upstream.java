package io.massmap.spark.internal.follow;

import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.jspecify.annotations.Nullable;

/** The source of a copy, at the version that was its newest when it was opened. */
interface Upstream {
  Dataset<Row> rows();

  /** Null if the source has no versions. */
  default @Nullable String version() {
    return null;
  }

  /** Text that changes if another table takes the name, or if one of these columns is replaced. */
  default String identity(List<String> columns) {
    return "";
  }

  /**
   * Returns the rows that were added and removed after an earlier version, or nothing if there are
   * none.
   *
   * @param maxBytes the size past which the feed is not worth reading
   */
  default Optional<ChangeFeed> changesSince(String version, long maxBytes) throws NoChangeFeed {
    throw new NoChangeFeed("the source has no change feed");
  }

  /** Opens a table or a view by its name. */
  static Upstream open(SparkSession spark, String name) {
    refresh(spark, name);
    Dataset<Row> rows = spark.table(name);
    LogicalPlan table = rows.queryExecution().analyzed();
    // A projection above a table pads its CHAR columns. A view is never looked into.
    while (table instanceof SubqueryAlias || table instanceof Project) {
      table = table.children().head();
    }
    LogicalPlan leaf = table;
    return DeltaUpstream.of(spark, name, leaf)
        .or(() -> IcebergUpstream.of(rows, name, leaf))
        .or(() -> MassMapUpstream.of(rows, leaf))
        .orElse(() -> rows);
  }

  /**
   * Spark and Iceberg remember a table's files. Spark's own refresh fails on files that have no
   * name.
   */
  private static void refresh(SparkSession spark, String name) {
    LogicalPlan known = spark.table(name).queryExecution().analyzed();
    if (known.exists(
        node -> node instanceof LogicalRelation files && files.catalogTable().isEmpty())) {
      known.refresh();
    } else {
      spark.catalog().refreshTable(name);
    }
  }
}
