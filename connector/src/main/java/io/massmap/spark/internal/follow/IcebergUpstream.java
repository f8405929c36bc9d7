package io.massmap.spark.internal.follow;

import io.massmap.spark.internal.shim.Reflection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;

/**
 * An Iceberg table as a source. Its classes are reached by reflection, since Iceberg may be absent.
 */
record IcebergUpstream(
    Dataset<Row> loaded, String name, Object table, Object snapshot, Object schema)
    implements Upstream {
  /** A name that ends so reads something else than the table's current snapshot. */
  private static final Pattern SELECTOR =
      Pattern.compile("(?i).*\\.`?(branch|tag|snapshot_id|at_timestamp)_[^.]*");

  static Optional<Upstream> of(Dataset<Row> rows, String name, LogicalPlan leaf) {
    if (!(leaf instanceof DataSourceV2Relation relation
            && relation
                .table()
                .getClass()
                .getName()
                .equals("org.apache.iceberg.spark.source.SparkTable"))
        || SELECTOR.matcher(name).matches()
        || rows.sparkSession().sessionState().conf().contains("spark.wap.branch")) {
      return Optional.empty();
    }
    Object table = Reflection.call(relation.table(), "table");
    boolean isMetadata =
        ClassUtils.getAllSuperclasses(table.getClass()).stream()
            .anyMatch(type -> type.getSimpleName().equals("BaseMetadataTable"));
    return isMetadata
        ? Optional.empty()
        : Reflection.find(table, "currentSnapshot")
            .map(
                snapshot ->
                    new IcebergUpstream(
                        rows, name, table, snapshot, Reflection.call(table, "schema")));
  }

  /** Time travel would not have the columns that came after the snapshot. */
  @Override
  public Dataset<Row> rows() {
    return Reflection.find(snapshot, "schemaId").equals(Reflection.find(schema, "schemaId"))
        ? loaded.sparkSession().read().option("versionAsOf", version()).table(name)
        : loaded;
  }

  @Override
  public String version() {
    return idOf(snapshot);
  }

  /** A field's text has its id. A column that comes with a value for the old rows has no feed. */
  @Override
  public String identity(List<String> columns) {
    return Reflection.call(table, "uuid")
        + ((List<?>) Reflection.call(schema, "columns"))
            .stream()
                .filter(
                    field ->
                        columns.contains((String) Reflection.call(field, "name"))
                            || hasInitialDefault(field))
                .toList()
                .toString();
  }

  @Override
  public Optional<ChangeFeed> changesSince(String version, long maxBytes) throws NoChangeFeed {
    boolean hasChanged = false;
    long bytes = 0;
    for (Object next = snapshot; !idOf(next).equals(version); next = parentOf(next, version)) {
      if (!"replace".equals(Reflection.call(next, "operation"))) {
        Map<?, ?> summary = (Map<?, ?>) Reflection.call(next, "summary");
        if (countOf(summary, "total-delete-files") > 0) {
          throw new NoChangeFeed(
              "the source has delete files, which Iceberg's changelog does not read");
        }
        hasChanged = true;
        bytes += countOf(summary, "added-files-size") + countOf(summary, "removed-files-size");
      }
    }
    if (bytes > maxBytes) {
      throw new NoChangeFeed("the files that have changed are about as large as the table");
    }
    if (!hasChanged) {
      return Optional.empty();
    }
    Dataset<Row> feed =
        loaded
            .sparkSession()
            .read()
            .option("start-snapshot-id", version)
            .option("end-snapshot-id", version())
            .table(name + ".changes");
    return Optional.of(
        new ChangeFeed(
            feed, feed.col("_change_ordinal"), feed.col("_change_type").equalTo("INSERT")));
  }

  private Object parentOf(Object child, String sought) throws NoChangeFeed {
    return Reflection.find(child, "parentId")
        .flatMap(id -> Reflection.find(table, "snapshot", id))
        .orElseThrow(
            () ->
                new NoChangeFeed(
                    "snapshot "
                        + sought
                        + " is no longer among the ancestors of the source's current one"));
  }

  /** Iceberg has had these only since 1.8. */
  private static boolean hasInitialDefault(Object field) {
    return MethodUtils.getAccessibleMethod(field.getClass(), "initialDefault") != null
        && Reflection.find(field, "initialDefault").isPresent();
  }

  private static String idOf(Object snapshot) {
    return Reflection.call(snapshot, "snapshotId").toString();
  }

  private static long countOf(Map<?, ?> summary, String name) {
    return Long.parseLong(Objects.toString(summary.get(name), "0"));
  }
}
