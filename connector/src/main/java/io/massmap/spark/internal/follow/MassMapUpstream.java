package io.massmap.spark.internal.follow;

import io.massmap.format.internal.table.Commit;
import io.massmap.spark.internal.catalog.named.NamedTables;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** A massmap table as a source. It has no feed, but can tell that nothing has been committed. */
record MassMapUpstream(Dataset<Row> rows, Commit commit) implements Upstream {
  static Optional<Upstream> of(Dataset<Row> rows, LogicalPlan table) {
    return NamedTables.versionOf(table)
        .map(manifest -> new MassMapUpstream(rows, manifest.commit()));
  }

  @Override
  public String version() {
    return Long.toString(commit.version());
  }

  /** Not every table has an id, but no two commit a version at the same microsecond. */
  @Override
  public String identity(List<String> columns) {
    return commit.time().toString();
  }
}
