package io.massmap.spark.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.file.DuplicateKeysException;
import io.massmap.format.file.Duplicates;
import io.massmap.format.file.Entries;
import io.massmap.format.file.EntryReader;
import io.massmap.format.file.MassMapBuilder;
import io.massmap.format.msgpack.MessagePackWriter;
import io.massmap.format.table.PartFile;
import io.massmap.format.table.TableDefinition;
import io.massmap.spark.codec.EntryDecoder;
import io.massmap.spark.codec.EntryEncoder;
import io.massmap.spark.codec.RowLayout;
import io.massmap.spark.shim.TaskCount;
import io.massmap.spark.storage.OpenFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Builds one part from the rows that Spark's hash partitioning sends to one task. */
final class PartWriter implements DataWriter<InternalRow> {

  private static final int MAX_SHOWN_KEY_LENGTH = 200;

  private final Export export;
  private final int part;
  private final RowLayout layout;
  private final EntryEncoder encoder;
  private final MessagePackWriter entry = new MessagePackWriter();
  private final MassMapBuilder builder;
  private final int[] keyOrdinals;
  private final long[] nullsByKeyColumn;
  private long nullKeyRows;
  private boolean hasRows;
  private @Nullable Problem refusal;
  private @Nullable PartFile file;

  /** Creates the writer of each task. */
  record Factory(Export export) implements DataWriterFactory {
    @Override
    public DataWriter<InternalRow> createWriter(int partition, long taskId) {
      return new PartWriter(export, partition);
    }
  }

  private PartWriter(Export export, int part) {
    this.export = export;
    this.part = part;
    this.layout = RowLayout.of(export.definition());
    this.encoder = new EntryEncoder(layout, export.input());
    this.keyOrdinals = layout.key().stream().mapToInt(export.input()::indexOf).toArray();
    this.nullsByKeyColumn = new long[keyOrdinals.length];

    this.builder =
        export
            .definition()
            .buildOptions(part)
            .duplicates(duplicates(export.definition(), layout))
            .memoryBudget(TaskResources.memoryBudget())
            .spillDirectory(TaskResources.spillDirectory(part))
            .newBuilder();
  }

  @Override
  public void write(InternalRow row) throws IOException {
    entry.clear();
    if (!encoder.write(row, entry)) {
      countNullKey(row);
      return;
    }
    if (!hasRows) {
      hasRows = true;
      addBase();
    }
    try {
      builder.addEncoded(entry.buffer(), 0, entry.size());
    } catch (InvalidInputException e) {
      refusal = e.problem();
    }
  }

  @Override
  public WriterCommitMessage commit() throws IOException {
    long duplicatedKeys = 0;
    List<Problem> duplicates = List.of();
    try {
      file =
          hasRows && refusal == null
              ? PartFile.write(export.location().folder(), part, builder)
              : null;
    } catch (DuplicateKeysException e) {
      duplicatedKeys = e.keys();
      duplicates = e.examples().stream().map(this::describe).toList();
    } catch (InvalidInputException e) {
      refusal = e.problem();
    }
    List<Problem> others =
        Problem.group("part " + part, Stream.ofNullable(refusal).toList()).stream().toList();
    List<Long> nulls = Arrays.stream(nullsByKeyColumn).boxed().toList();
    return new PartOutcome(file, nulls, nullKeyRows, duplicatedKeys, duplicates, others)
        .toMessage();
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    long dropped = export.dropNullKeys() ? nullKeyRows : 0;
    return new CustomTaskMetric[] {new TaskCount(DroppedRowsMetric.NAME, dropped)};
  }

  @Override
  public void abort() throws IOException {
    if (file != null) {
      export.location().folder().delete(file.name());
    }
  }

  @Override
  public void close() throws IOException {
    builder.close();
  }

  /** In an append, the part starts from the rows that it has now. */
  private void addBase() throws IOException {
    Optional<PartFile> base = export.baseOf(part);
    if (base.isEmpty()) {
      return;
    }
    try (OpenFiles files = new OpenFiles(export.location(), 0, export.readSettings())) {
      EntryReader reader = files.forScan(base.get()).entries();
      Entries entries = new Entries(1024);
      while (files.guard(() -> reader.next(entries))) {
        for (int i = 0; i < entries.size(); i++) {
          builder.addEncoded(entries.data(), entries.keyStart(i), entries.end(i));
        }
      }
    }
    builder.beginUpdates();
  }

  private void countNullKey(InternalRow row) {
    nullKeyRows++;
    for (int i = 0; i < keyOrdinals.length; i++) {
      nullsByKeyColumn[i] += row.isNullAt(keyOrdinals[i]) ? 1 : 0;
    }
  }

  private Problem describe(DuplicateKeysException.Example example) {
    InternalRow key = EntryDecoder.ofKeys(layout).apply(example.key());
    List<String> columns = new ArrayList<>();
    for (StructField field : layout.keyFields()) {
      DataType type = field.dataType();
      String value = new Literal(key.get(columns.size(), type), type).toString();
      if (value.length() > MAX_SHOWN_KEY_LENGTH) {
        value = value.substring(0, MAX_SHOWN_KEY_LENGTH) + "...";
      }
      columns.add(field.name() + " = " + (type instanceof StringType ? "'" + value + "'" : value));
    }
    return Problem.of(String.join(", ", columns), example.occurrences() + " rows");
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
