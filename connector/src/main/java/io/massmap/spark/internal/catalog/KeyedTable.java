package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.RowsScan;
import io.massmap.spark.internal.shim.SparkTypes;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.write.Deletion;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.Intent;
import io.massmap.spark.internal.write.SqlWrite;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsDeleteV2;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.expressions.IdentityTransform;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * A massmap table that SQL may change. After a change that was made through it, it moves to the
 * newest version, so a view shows what has been inserted into it.
 */
public final class KeyedTable implements SupportsRead, SupportsWrite, SupportsDeleteV2 {
  private final PathTable table;
  private volatile boolean takesDirectWrites;

  KeyedTable(PathTable table) {
    this.table = table;
    this.takesDirectWrites = !table.isDeclared() || SparkTypes.needsDirectWrite(schema());
  }

  /** The option for the columns of some partition transforms, which must be plain. */
  static Map<String, String> partitionOption(List<Transform> partitioning) {
    for (Transform transform : partitioning) {
      if (!(transform instanceof IdentityTransform)
          || transform.references()[0].fieldNames().length > 1) {
        throw new InvalidInputException(
            "partitioning by " + transform.describe(),
            "only top-level columns can partition a table, and its key does the bucketing; add a column with that value");
      }
    }
    return Options.partitionBy(
        partitioning.stream().map(transform -> transform.references()[0].fieldNames()[0]).toList());
  }

  PathTable source() {
    return table;
  }

  /** Says that this table is the target of a statement, and so not of {@code save}. */
  public void takeDirectWrites() {
    takesDirectWrites = true;
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return table.schema();
  }

  @Override
  public Transform[] partitioning() {
    return table.partitioning();
  }

  @Override
  public Map<String, String> properties() {
    return table.properties();
  }

  /** Without {@code BATCH_WRITE}, {@code save} takes the only route that has all four modes. */
  @Override
  public Set<TableCapability> capabilities() {
    Set<TableCapability> capabilities =
        EnumSet.of(
            TableCapability.BATCH_READ,
            TableCapability.V1_BATCH_WRITE,
            TableCapability.TRUNCATE,
            TableCapability.OVERWRITE_BY_FILTER,
            TableCapability.OVERWRITE_DYNAMIC);
    if (takesDirectWrites) {
      capabilities.add(TableCapability.BATCH_WRITE);
    }
    if (table.isDeclared() && SparkTypes.needsDirectWrite(schema())) {
      capabilities.add(TableCapability.ACCEPT_ANY_SCHEMA);
    }
    return capabilities;
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return isUnwritten()
        ? () -> new RowsScan(schema(), List.of(), name())
        : table.newScanBuilder(options);
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    Map<String, String> options =
        Options.merge(
            Options.merge(partitionOption(List.of(partitioning())), table.options()),
            info.options());
    boolean isSave = table.isDeclared() && SparkTypes.needsDirectWrite(schema());
    return new SqlWrite(
        options,
        info.schema(),
        Intent.of(Intent.Kind.APPEND),
        isSave ? Intent.Kind.REPLACE : Intent.Kind.OVERWRITE,
        table::reopen);
  }

  @Override
  public void deleteWhere(Predicate[] predicates) {
    Options options =
        new Options(
            table.options(),
            Stream.concat(Options.OF_TABLES.stream(), Stream.of(Options.LABEL)).toList());
    options.refuseProblems("Cannot delete from", List.of());
    if (!isUnwritten()) {
      try {
        Deletion.run(
            SparkSession.active(),
            GivenPath.folder(SparkSession.active(), options),
            List.of(predicates));
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot delete from " + name(), e);
      }
      table.reopen();
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyedTable keyed && table.equals(keyed.table);
  }

  @Override
  public int hashCode() {
    return table.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }

  /** A named table has its columns and its key in a catalog, and no file until it gets rows. */
  private boolean isUnwritten() {
    return !table.isOpen()
        && table.options().containsKey(Options.KEY)
        && Destination.isFree(SparkSession.active(), table.options());
  }
}
