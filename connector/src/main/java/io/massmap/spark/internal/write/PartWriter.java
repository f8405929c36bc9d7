package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.file.BuildOptions;
import io.massmap.format.internal.file.DuplicateKeysException;
import io.massmap.format.internal.file.Duplicates;
import io.massmap.format.internal.file.MassMapBuilder;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartTarget;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.EntryEncoder;
import io.massmap.spark.internal.codec.PartitionCodec;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.shim.TaskCount;
import io.massmap.spark.internal.table.Partitions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;

/**
 * Builds one part from the rows that Spark's hash partitioning sends to one task: a file for each
 * partition, whose rows come together.
 */
final class PartWriter implements DataWriter<InternalRow> {
  private final Export export;
  private final int part;
  private final EntryEncoder encoder;
  private final MessagePackWriter entry = new MessagePackWriter();
  private final BuildOptions options;
  private final Partitions partitions;
  private final PartitionCodec partitionCodec;
  private final int[] partitionOrdinals;
  private final PartFindings findings;
  private final List<PartFile> files = new ArrayList<>();
  private @Nullable MassMapBuilder builder;
  private String partition = "";

  /** Creates the writer of each task. */
  record Factory(Export export) implements DataWriterFactory {
    @Override
    public DataWriter<InternalRow> createWriter(int partition, long taskId) {
      return new PartWriter(export, partition);
    }
  }

  private PartWriter(Export export, int part) {
    List<String> input = List.of(export.input().fieldNames());
    // A file's type name is written before its rows are known, so it admits any null they may have.
    TableDefinition table = Nulls.admit(export.definition(), export.input(), input);
    RowLayout layout = RowLayout.of(table);
    this.export = export;
    this.part = part;
    this.encoder = new EntryEncoder(export.deletes() ? layout.keyOnly() : layout, input);
    this.options =
        export.deletes()
            ? table.tombstoneOptions(part)
            : table.buildOptions(part).duplicates(duplicates(table, layout));
    this.partitions = Partitions.of(table);
    this.partitionCodec = partitions.newCodec();
    this.partitionOrdinals = export.ordinals(table.partitionBy());
    this.findings = new PartFindings(export, part);
  }

  @Override
  public void write(InternalRow row) throws IOException {
    entry.clear();
    if (!encoder.write(row, entry)) {
      findings.addNullKey(row);
      return;
    }
    findings.checkNulls(row);
    String ofRow = partitionCodec.encode(row, partitionOrdinals);
    if (builder == null || !ofRow.equals(partition)) {
      finishFile();
      partition = ofRow;
      builder = TaskResources.newBuilder(options, part);
    }
    try {
      builder.addEncoded(entry.buffer(), 0, entry.size());
    } catch (InvalidInputException e) {
      findings.refuse(e.problem());
    }
  }

  @Override
  public WriterCommitMessage commit() throws IOException {
    finishFile();
    return findings.outcome(files).toMessage();
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    long dropped = export.dropNullKeys() ? findings.nullKeyRows() : 0;
    return new CustomTaskMetric[] {new TaskCount(DroppedRowsMetric.NAME, dropped)};
  }

  @Override
  public void abort() throws IOException {
    for (PartFile file : files) {
      export.location().folder().delete(file.name());
    }
  }

  @Override
  public void close() throws IOException {
    if (builder != null) {
      builder.close();
      builder = null;
    }
  }

  private void finishFile() throws IOException {
    if (builder != null && !findings.isRefused()) {
      PartTarget target =
          new PartTarget(partition, partitions.subfolder(partition), part, export.deletes());
      try {
        target.write(export.location().folder(), builder).ifPresent(files::add);
      } catch (DuplicateKeysException e) {
        findings.addDuplicates(e, target.subfolder());
      } catch (InvalidInputException e) {
        findings.refuse(e.problem());
      }
    }
    close();
  }

  private static Duplicates duplicates(TableDefinition table, RowLayout layout) {
    return switch (table.onDuplicate()) {
      case FAIL -> Duplicates.fail();
      case KEEP -> Duplicates.keep();
      case LATEST ->
          Duplicates.greatest(GreatestValue.by(layout, Objects.requireNonNull(table.orderBy())));
    };
  }
}
