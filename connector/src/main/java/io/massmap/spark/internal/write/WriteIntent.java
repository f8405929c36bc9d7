package io.massmap.spark.internal.write;

import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.TableNotes;
import io.massmap.spark.internal.read.MicroBatch;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.source.table.Partitions;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The intended effect of a write on the existing table.
 *
 * @param filters for an overwrite, what the rows to replace and the new ones must meet
 * @param batch the micro-batch whose rows these are, if any
 * @param basis null unless the rows depend on the table's own
 * @param notes changes those of the new version
 */
public record WriteIntent(
    Kind kind,
    List<Predicate> filters,
    @Nullable MicroBatch batch,
    @Nullable BaseVersion basis,
    UnaryOperator<TableNotes> notes) {
  public WriteIntent(Kind kind, List<Predicate> filters, @Nullable MicroBatch batch) {
    this(kind, filters, batch, null, UnaryOperator.identity());
  }

  /** Each kind but {@link #DELETE} creates a table where there is none. */
  public enum Kind {
    CREATE,
    CREATE_IF_ABSENT,
    /** Replaces the rows, the schema and the options. */
    REPLACE,
    /** Replaces the partitions that meet the filters. */
    OVERWRITE,
    /** Replaces the partitions that get rows. */
    OVERWRITE_PARTITIONS,
    APPEND,
    /** Deletes the rows' keys. */
    DELETE
  }

  public static WriteIntent of(Kind kind) {
    return new WriteIntent(kind, List.of(), null);
  }

  public static WriteIntent of(SaveMode mode) {
    return of(
        switch (mode) {
          case ErrorIfExists -> Kind.CREATE;
          case Ignore -> Kind.CREATE_IF_ABSENT;
          case Overwrite -> Kind.REPLACE;
          case Append -> Kind.APPEND;
        });
  }

  public WriteIntent basedOn(BaseVersion version) {
    return new WriteIntent(kind, filters, batch, version, notes);
  }

  public WriteIntent noting(UnaryOperator<TableNotes> change) {
    return new WriteIntent(kind, filters, batch, basis, change);
  }

  WriteIntent as(Kind other) {
    return where(other, filters);
  }

  WriteIntent where(Kind other, List<Predicate> otherFilters) {
    return new WriteIntent(other, otherFilters, batch, basis, notes);
  }

  /** Whether a table that exists keeps its schema and its options. */
  boolean keepsDefinition() {
    return kind != Kind.CREATE && kind != Kind.CREATE_IF_ABSENT && kind != Kind.REPLACE;
  }

  /** Those of a table's files that this write replaces with some new ones. */
  List<PartFile> replaced(
      HashManifest table, @Nullable StructType declared, List<PartFile> written) {
    return switch (kind) {
      case CREATE, CREATE_IF_ABSENT, REPLACE -> table.files();
      case OVERWRITE -> partitionsOf(table, declared).matchingPadded(table.files(), filters);
      case OVERWRITE_PARTITIONS -> inPartitionsOf(written, table, partitionsOf(table, declared));
      case APPEND, DELETE -> List.of();
    };
  }

  private static Partitions partitionsOf(HashManifest table, @Nullable StructType declared) {
    return Partitions.of(Constraints.asDeclared(table.definition(), declared));
  }

  private static List<PartFile> inPartitionsOf(
      List<PartFile> written, HashManifest table, Partitions partitions) {
    Set<String> touched = written.stream().map(PartFile::partition).collect(Collectors.toSet());
    Set<String> replaced =
        table.partitions().stream()
            .filter(
                partition ->
                    partition.isEmpty()
                        || touched.contains(partition)
                        || touched.contains(partitions.canonical(partition)))
            .collect(Collectors.toSet());
    return table.files().stream().filter(file -> replaced.contains(file.partition())).toList();
  }
}
