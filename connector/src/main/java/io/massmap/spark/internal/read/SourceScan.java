package io.massmap.spark.internal.read;

import io.massmap.format.internal.lookup.RangeRouter;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.lookup.PlanChoice;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.option.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * A read of some columns of a source: of every row, of the first few, or of given keys and ranges.
 */
final class SourceScan implements LookupScan, Batch, SupportsReportStatistics {
  private static final int KEYS_PER_TASK = 32 * RowLookup.BATCH_SIZE;

  private final Source source;
  private final List<Piece> pieces;
  private final StructType schema;
  private final Optional<List<UnsafeRow>> keys;
  private final RangeQuery range;
  private final OptionalInt limit;
  private final Settings settings;
  private final SourceTable table;
  private final CustomMetric[] metrics = ScanMetric.all(SparkSession.active());

  /** A scan belongs to one plan, so a note about that plan can live here. */
  private final PlanChoice planChoice = new PlanChoice();

  SourceScan(
      Source source,
      List<Piece> pieces,
      StructType schema,
      Optional<List<UnsafeRow>> keys,
      RangeQuery range,
      OptionalInt limit,
      Settings settings) {
    this.source = source;
    this.pieces = pieces;
    this.schema = schema;
    this.keys = keys;
    this.range = keys.isPresent() ? range : RangeQuery.ALL;
    this.limit = limit;
    this.settings = settings;
    this.table = new SourceTable(new SharedSource(source), settings.forReading(), RangeQuery.ALL);
  }

  @Override
  public JoinTable table() {
    return table;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public boolean givesArrayViews() {
    return source.givesArrayViews(List.of(schema.fieldNames()));
  }

  @Override
  public Optional<String> whyNoLookup() {
    return limit.isPresent() ? Optional.of("the table is read with a limit") : source.whyNoLookup();
  }

  @Override
  public PlanChoice planChoice() {
    return planChoice;
  }

  @Override
  public String description() {
    return source.description()
        + (keys.isEmpty() && rowsToScan() < source.rows() ? ", rows read: " + rowsToScan() : "")
        + keys.map(
                rows ->
                    (range.bounds().isEmpty() ? ", keys" : ", ranges")
                        + " looked up: "
                        + rows.size())
            .orElse("")
        + (limit.isPresent() ? ", limit: " + limit.getAsInt() : "")
        + planChoice.note();
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public Statistics estimateStatistics() {
    long most = source.hasUniqueKeys() && keys.isPresent() ? keys.get().size() : Long.MAX_VALUE;
    long rows = Math.min(rowsToScan(), limit.isPresent() ? limit.getAsInt() : most);
    return ScanStatistics.of(source, schema, rows);
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    if (keys.isEmpty()) {
      return Split.plan(pieces, limit).toArray(new InputPartition[0]);
    }
    Map<Integer, List<UnsafeRow>> byPart =
        source
            .ranges()
            .map(ranges -> ranges.byPart(range, table.narrowed(range).givenTypes(), keys.get()))
            .orElseGet(() -> Map.of(RangeRouter.NONE, keys.get()));
    List<InputPartition> tasks = new ArrayList<>();
    byPart.forEach(
        (part, all) -> {
          for (int from = 0; from < all.size(); from += KEYS_PER_TASK) {
            tasks.add(
                new KeyReader.Keys(
                    List.copyOf(all.subList(from, Math.min(from + KEYS_PER_TASK, all.size()))),
                    range.inPart(part)));
          }
        });
    return tasks.toArray(new InputPartition[0]);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new Readers(table, List.of(schema.fieldNames()));
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return metrics;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SourceScan scan
        && source.equals(scan.source)
        && pieces.equals(scan.pieces)
        && schema.equals(scan.schema)
        && keys.equals(scan.keys)
        && range.equals(scan.range)
        && limit.equals(scan.limit);
  }

  @Override
  public int hashCode() {
    return Objects.hash(source, schema, limit);
  }

  private long rowsToScan() {
    return pieces.stream().mapToLong(Piece::rows).sum();
  }

  private record Readers(SourceTable table, List<String> columns)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
      return partition instanceof Split split
          ? new SplitReader(table.source(), table.settings(), columns, split)
          : new KeyReader(table, columns, (KeyReader.Keys) partition);
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("A massmap table is read in column batches");
    }
  }
}
