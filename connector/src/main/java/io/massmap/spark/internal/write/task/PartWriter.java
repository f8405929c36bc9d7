package io.massmap.spark.internal.write.task;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.Addresser;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.table.Cleanup;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartTarget;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.PartitionCodec;
import io.massmap.spark.internal.codec.RowEncoder;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.shim.TaskCount;
import io.massmap.spark.internal.source.table.Partitions;
import io.massmap.spark.internal.write.schema.Nullability;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Builds the part whose rows Spark sends to one task: for each partition, a file of tombstones and
 * a file of rows. The rows of each partition come together. A task may get several parts: hash
 * parts one after another, and those of a range table mixed.
 */
public final class PartWriter implements DataWriter<InternalRow> {
  private final ExportSpec export;
  private final int part;
  private final TableDefinition table;
  private final RowEncoder rowEncoder;
  private final RowEncoder keyEncoder;
  private final MessagePackWriter entry = new MessagePackWriter();
  private final Duplicates duplicates;
  private final Partitions partitions;
  private final PartitionCodec partitionCodec;
  private final int[] partitionOrdinals;
  private final PartFindings findings;
  private final List<PartFile> files = new ArrayList<>();

  /** By part. */
  private final Map<Integer, PartBuilder> rows = new TreeMap<>();

  private final Map<Integer, PartBuilder> tombstones = new TreeMap<>();

  /** Null if the task has only one part. */
  private final @Nullable Addresser addresser;

  private String partition = "";
  private int lastPart;
  private @Nullable MatchedKeys matched;

  /** Creates the writer of each task. */
  public record Factory(ExportSpec export) implements DataWriterFactory {
    @Override
    public DataWriter<InternalRow> createWriter(int partition, long taskId) {
      return new PartWriter(export, partition);
    }
  }

  private PartWriter(ExportSpec export, int part) {
    StructType stored = export.storedColumns();
    List<String> input = List.of(export.input().fieldNames());
    this.export = export;
    this.part = part;
    // A file's type name is written before its rows are known, so it admits any null they may have.
    this.table = Nullability.admit(export.definition(), stored, List.of(stored.fieldNames()));
    RowLayout layout = RowLayout.of(table);
    this.rowEncoder = new RowEncoder(layout, input);
    this.keyEncoder = new RowEncoder(layout.keyOnly(), input);
    this.duplicates = duplicates(table, layout, export.kind());
    this.partitions = Partitions.of(table);
    this.partitionCodec = partitions.newCodec();
    this.partitionOrdinals = export.ordinals(table.partitionBy());
    this.addresser = table.hasRange() || export.sharesTasks() ? table.newAddresser() : null;
    this.findings = new PartFindings(export, part);
  }

  @Override
  public void write(InternalRow row) throws IOException {
    boolean isIdle = export.changesNothing(row);
    boolean isDelete = !isIdle && export.isDelete(row);
    boolean isStored = !isIdle && !isDelete;
    entry.clear();
    if (!(isStored ? rowEncoder : keyEncoder).write(row, entry)) {
      if (isStored) {
        findings.addNullKey(row);
      }
      return;
    }
    if (isStored) {
      findings.add(row);
    }
    String ofRow = partitionCodec.encode(row, partitionOrdinals);
    int number = partOfEntry();
    if (!ofRow.equals(partition) || (export.sharesTasks() && number != lastPart)) {
      finishFiles();
      partition = ofRow;
      lastPart = number;
    }
    if (export.isMatch(row)) {
      matched = matched == null ? new MatchedKeys(TaskResources.newSpace(part)) : matched;
      matched.add(entry);
    }
    if (isIdle) {
      return;
    }
    try {
      (isDelete
              ? tombstones.computeIfAbsent(number, this::newTombstoneBuilder)
              : rows.computeIfAbsent(number, this::newBuilder))
          .addEncoded(entry.buffer(), 0, entry.size());
    } catch (InvalidInputException e) {
      findings.refuse(e.problem());
    }
  }

  @Override
  public WriterCommitMessage commit() throws IOException {
    finishFiles();
    files.forEach(file -> OutputMetrics.add(file.rows(), file.length()));
    return findings.outcome(files).toMessage();
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    long dropped = export.dropNullKeys() ? findings.nullKeyRows() : 0;
    return new CustomTaskMetric[] {new TaskCount(DroppedRowsMetric.NAME, dropped)};
  }

  @Override
  public void abort() {
    Cleanup.discard(export.location().folder(), files.stream().map(PartFile::name).toList());
  }

  @Override
  public void close() throws IOException {
    for (Map<Integer, PartBuilder> builders : List.of(tombstones, rows)) {
      for (PartBuilder builder : builders.values()) {
        builder.close();
      }
      builders.clear();
    }
    if (matched != null) {
      matched.close();
      matched = null;
    }
  }

  private int partOfEntry() {
    if (addresser == null) {
      return part;
    }
    addresser.hash(entry.buffer(), 0);
    return addresser.part();
  }

  private PartBuilder newBuilder(int number) {
    return table.newBuilder(number, duplicates, TaskResources.newSpace(number));
  }

  private PartBuilder newTombstoneBuilder(int number) {
    return table.newTombstoneBuilder(number, TaskResources.newSpace(number));
  }

  /** The tombstones come first, so that they are the older run. */
  private void finishFiles() throws IOException {
    try (MatchedKeys keys = matched) {
      matched = null;
      if (keys != null && keys.hasRepeats()) {
        findings.addRepeatedMatch();
      }
    }
    finishFiles(tombstones, true);
    finishFiles(rows, false);
  }

  private void finishFiles(Map<Integer, PartBuilder> builders, boolean deletes) throws IOException {
    for (int number : List.copyOf(builders.keySet())) {
      try (PartBuilder builder = builders.remove(number)) {
        finishFile(number, builder, deletes);
      }
    }
  }

  private void finishFile(int number, PartBuilder builder, boolean deletes) throws IOException {
    if (!findings.isRefused()) {
      PartTarget target =
          new PartTarget(
              partition, partitions.subfolder(partition), number, deletes, table.layout());
      try {
        target.write(export.location().folder(), builder).ifPresent(files::add);
      } catch (DuplicateKeysException e) {
        findings.addDuplicates(e, target.subfolder());
      } catch (InvalidInputException e) {
        findings.refuse(e.problem());
      }
    }
  }

  /** A statement makes exactly its change, so it may not lose a row to another. */
  private static Duplicates duplicates(TableDefinition table, RowLayout layout, RowKind kind) {
    return switch (table.onDuplicate()) {
      case FAIL -> Duplicates.fail();
      case KEEP -> Duplicates.keep();
      case LATEST ->
          kind == RowKind.CHANGES
              ? Duplicates.fail()
              : Duplicates.greatest(
                  GreatestValue.by(layout, Objects.requireNonNull(table.orderBy())));
    };
  }
}
