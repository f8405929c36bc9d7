package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.lookup.PartIndex;
import io.massmap.format.internal.table.ColumnSummary;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.PartFile;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.FileLookup;
import io.massmap.spark.internal.read.Piece;
import io.massmap.spark.internal.read.PieceReader;
import io.massmap.spark.internal.read.RangeSource;
import io.massmap.spark.internal.read.Source;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.storage.OpenFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One version of one massmap table, or some of its partitions. Everything that a query reads comes
 * from a single version.
 */
public final class HashTable implements Source {
  private static final long serialVersionUID = 1;

  private final Location location;
  private final HashManifest manifest;
  private final RowLayout layout;

  // What takes a pass over the files is worked out once, not by every task and every rule.
  private final long rows;
  private final long bytes;
  private final int depth;
  private final boolean mayShadow;
  private transient @Nullable PartIndex index;
  private transient @Nullable RangeTable ranges;
  private transient @Nullable List<List<@Nullable Object>> partitions;

  private HashTable(Location location, HashManifest manifest, RowLayout layout) {
    this.location = location;
    this.manifest = manifest;
    this.layout = layout;
    this.rows = manifest.rows();
    this.bytes = manifest.bytes();
    this.depth = manifest.depth();
    this.mayShadow = manifest.mayShadow();
  }

  public static HashTable of(Location location, HashManifest manifest) {
    RowLayout stored = RowLayout.of(manifest.definition());
    return new HashTable(
        location, manifest, stored.withSchema(Constraints.unmarked(stored.schema())));
  }

  @Override
  public Location location() {
    return location;
  }

  public HashManifest manifest() {
    return manifest;
  }

  public RowLayout layout() {
    return layout;
  }

  synchronized PartIndex index() {
    if (index == null) {
      index = PartIndex.of(manifest);
    }
    return index;
  }

  @Override
  public int fileCount() {
    return manifest.files().size();
  }

  @Override
  public String description() {
    return "MassMapScan version "
        + manifest.version()
        + (partitionBy().isEmpty() ? "" : ", partitions: " + partitions().size())
        + (depth > 1 ? ", runs: " + depth : "");
  }

  @Override
  public StructType schema() {
    return layout.schema();
  }

  @Override
  public List<String> keyColumns() {
    return layout.hashed();
  }

  @Override
  public List<String> rangeColumns() {
    return layout.range();
  }

  @Override
  public synchronized Optional<RangeSource> ranges() {
    if (ranges == null && manifest.definition().hasRange()) {
      ranges = new RangeTable(this);
    }
    return Optional.ofNullable(ranges);
  }

  @Override
  public List<String> partitionBy() {
    return manifest.definition().partitionBy();
  }

  @Override
  public synchronized List<List<@Nullable Object>> partitions() {
    if (partitions == null) {
      partitions =
          manifest.partitions().stream().map(partitionColumns().newCodec()::decode).toList();
    }
    return partitions;
  }

  @Override
  public boolean decides(Predicate predicate) {
    return partitionColumns().decide(predicate);
  }

  @Override
  public Source where(List<Predicate> predicates) {
    return predicates.isEmpty()
        ? this
        : new HashTable(
            location,
            manifest.withFiles(partitionColumns().matching(manifest.files(), predicates)),
            layout);
  }

  @Override
  public Map<String, String> properties() {
    return Options.merge(manifest.commit().notes().properties(), Options.of(manifest));
  }

  @Override
  public boolean hasUniqueKeys() {
    return !manifest.definition().accumulates() && !manifest.definition().hasRange();
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public boolean knowsRows() {
    return !mayShadow;
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public Optional<ColumnSummary> summary(String column) {
    return Optional.ofNullable(
        manifest
            .summary()
            .columns()
            .get(manifest.definition().fieldIds().at(schema().fieldIndex(column))));
  }

  @Override
  public long summarizedRows() {
    return manifest.summary().rows();
  }

  @Override
  public boolean parsesRows() {
    return manifest.definition().layout() == Layout.MASSMAP;
  }

  @Override
  public List<Piece> pieces(List<Predicate> filters) {
    List<Piece> pieces = new ArrayList<>();
    for (int number = 0; number < manifest.files().size(); number++) {
      PartFile file = manifest.files().get(number);
      if (!file.deletes()) {
        pieces.add(new Piece(number, 0, file.positions(), file.length(), file.rows()));
      }
    }
    return pieces;
  }

  @Override
  public PieceReader newScan(OpenFiles files, List<String> columns) {
    return new HashTableScan(this, files, columns);
  }

  @Override
  public FileLookup newLookup(
      OpenFiles files, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    return new HashTableLookup(
        this, files, newKeys(index().partitions(), keyTypes, keyOrdinals), columns);
  }

  /**
   * {@code numbers} numbers the partitions. The types and ordinals are those of the probe rows'
   * partition columns, if there is a choice, and key.
   */
  ProbeKeys newKeys(Map<String, Integer> numbers, List<DataType> types, int[] ordinals) {
    return types.size() > keyColumns().size()
        ? new PartitionKeys(manifest.definition(), numbers, types, ordinals)
        : ProbeKeys.of(manifest.definition().keyType(), types, ordinals);
  }

  TableBatch newBatch(List<String> columns, int capacity) {
    return new TableBatch(manifest.definition().columns(toString()), schema(), columns, capacity);
  }

  /** Spark hashes a bigint unlike an int. A key that the cast changes is a miss in any part. */
  @Override
  public Optional<Routing> routing(List<Expression> probeKeys) {
    List<StructField> columns = keyFields();
    int first = probeKeys.size() - columns.size();
    List<Expression> keys =
        IntStream.range(0, columns.size())
            .mapToObj(
                i -> Catalyst.wrappingCast(probeKeys.get(first + i), columns.get(i).dataType()))
            .toList();
    return Optional.of(new Routing(keys, manifest.definition().parts()));
  }

  /** Spark hashes plans often, and a manifest may list thousands of files. */
  @Override
  public int hashCode() {
    return Objects.hash(location, manifest.commit().time());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HashTable that
        && location.equals(that.location)
        && manifest.equals(that.manifest);
  }

  @Override
  public String toString() {
    return location + " version " + manifest.version();
  }

  private Partitions partitionColumns() {
    return new Partitions(partitionBy().stream().map(layout.schema()::apply).toList());
  }
}
