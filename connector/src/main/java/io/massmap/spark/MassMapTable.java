package io.massmap.spark;

import io.massmap.format.Expired;
import io.massmap.format.Problem;
import io.massmap.format.Retention;
import io.massmap.format.Synced;
import io.massmap.spark.internal.procedure.MaintainedTable;
import io.massmap.spark.internal.shim.SparkSupport;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The history and maintenance of a table, for Java and Scala. SQL and Python have the same
 * operations as {@code CALL massmap.compact(...)} and so on. Stateless and thread-safe.
 *
 * <p>All methods except {@link #delete}, {@link #compact}, {@link #follow} and {@link #sync} also
 * work on vector tables. A version that is given as a string is a number or a tag. A method that
 * commits returns the table's latest version number.
 */
public final class MassMapTable {
  private final MaintainedTable table;

  private MassMapTable(MaintainedTable table) {
    this.table = table;
  }

  /** Returns the table at a path, using the session's Hadoop settings. */
  public static MassMapTable forPath(SparkSession spark, String path) {
    return forPath(spark, path, Map.of());
  }

  /** Returns the table at a path, using Hadoop settings that override the session's. */
  public static MassMapTable forPath(
      SparkSession spark, String path, Map<String, String> hadoopSettings) {
    SparkSupport.check();
    return new MassMapTable(MaintainedTable.atPath(spark, path, hadoopSettings));
  }

  /** Returns a table of Spark's catalog, or the table behind a view that has no filter or join. */
  public static MassMapTable forName(SparkSession spark, String name) {
    SparkSupport.check();
    return new MassMapTable(MaintainedTable.named(spark, name));
  }

  /** Returns the latest version number. */
  public long version() {
    return table.version();
  }

  /** Returns one row for each version that has not expired, oldest first. */
  public Dataset<Row> history() {
    return table.history();
  }

  /**
   * Deletes rows by key.
   *
   * @param keys has the table's key and partition columns; other columns are ignored
   */
  public long delete(Dataset<Row> keys) {
    return table.delete(keys);
  }

  /**
   * Exports a table or view to this path, and records it as the source for {@link #sync}. The path
   * must be empty, or hold a copy or a table with no rows.
   *
   * @param source a table or view name, as in SQL
   * @param writeOptions such as {@code key}; they override a named table's own options
   */
  public Synced follow(String source, Map<String, String> writeOptions) {
    return table.follow(source, writeOptions);
  }

  /** Brings a copy up to date with its source, in at most one commit. */
  public Synced sync() {
    return table.sync();
  }

  /** Tags a version. A tagged version never expires. */
  public long tag(String name, String version) {
    return table.tag(name, version);
  }

  /** Tags a version. A tagged version never expires. */
  public long tag(String name, long version) {
    return tag(name, Long.toString(version));
  }

  /** Removes a tag. */
  public long dropTag(String name) {
    return table.dropTag(name);
  }

  /** Restores an earlier version's rows, schema and label as a new version. No data is copied. */
  public long rollback(String version) {
    return table.rollback(version);
  }

  /** Restores an earlier version's rows, schema and label as a new version. No data is copied. */
  public long rollback(long version) {
    return rollback(Long.toString(version));
  }

  /** Creates a table from the latest version. Files are hard-linked if possible, or else copied. */
  public MassMapTable cloneTo(String path) {
    return cloneTo(path, version());
  }

  /** Creates a table from a version. Files are hard-linked if possible, or else copied. */
  public MassMapTable cloneTo(String path, String version) {
    return new MassMapTable(table.cloneTo(path, version));
  }

  /** Creates a table from a version. Files are hard-linked if possible, or else copied. */
  public MassMapTable cloneTo(String path, long version) {
    return cloneTo(path, Long.toString(version));
  }

  /** Merges the files of each part into one, with one task per part and no shuffle. */
  public long compact() {
    return table.compact();
  }

  /** Deletes the versions that {@link Retention#DEFAULT} does not keep, and orphan files. */
  public Expired expire() {
    return expire(Retention.DEFAULT);
  }

  /** Deletes the versions that are neither tagged nor retained, and orphan files. */
  public Expired expire(Retention retention) {
    return table.expire(retention, false);
  }

  /** Returns what {@link #expire(Retention)} would delete, and changes nothing. */
  public Expired expireDryRun(Retention retention) {
    return table.expire(retention, true);
  }

  /** Reads every byte of the latest version on the driver, and returns the problems found. */
  public Optional<Problem> verify() {
    return table.verify();
  }
}
