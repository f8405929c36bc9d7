package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.FileLookup;
import io.massmap.spark.internal.read.Piece;
import io.massmap.spark.internal.read.PieceReader;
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
 * from a single snapshot.
 */
public record Snapshot(Location location, Manifest manifest, RowLayout layout) implements Source {
  public static Snapshot of(Location location, Manifest manifest) {
    RowLayout stored = RowLayout.of(manifest.definition());
    return new Snapshot(
        location,
        manifest,
        new RowLayout(Constraints.unmarked(stored.schema()), stored.key(), stored.fieldNames()));
  }

  @Override
  public String description() {
    int runs = manifest.depth();
    return "MassMapScan version "
        + manifest.version()
        + (partitionBy().isEmpty() ? "" : ", partitions: " + manifest.partitions().size())
        + (runs > 1 ? ", runs: " + runs : "");
  }

  @Override
  public StructType schema() {
    return layout.schema();
  }

  @Override
  public List<String> keyColumns() {
    return layout.key();
  }

  @Override
  public List<String> partitionBy() {
    return manifest.definition().partitionBy();
  }

  @Override
  public List<List<@Nullable Object>> partitions() {
    return manifest.partitions().stream().map(partitionColumns().newCodec()::decode).toList();
  }

  @Override
  public boolean decides(Predicate predicate) {
    return partitionColumns().decide(predicate);
  }

  @Override
  public Source where(List<Predicate> predicates) {
    return predicates.isEmpty()
        ? this
        : new Snapshot(
            location,
            manifest.withFiles(partitionColumns().matching(manifest.files(), predicates)),
            layout);
  }

  @Override
  public Map<String, String> properties() {
    return Options.of(manifest);
  }

  @Override
  public boolean hasUniqueKeys() {
    return !manifest.definition().accumulates();
  }

  @Override
  public long rows() {
    return manifest.rows();
  }

  @Override
  public boolean knowsRows() {
    return !manifest.mayShadow();
  }

  @Override
  public long bytes() {
    return manifest.bytes();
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
    return new SnapshotScan(this, files, columns);
  }

  @Override
  public FileLookup newLookup(
      OpenFiles files, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    ProbeKeys keys =
        keyTypes.size() > layout.key().size()
            ? new PartitionKeys(manifest, keyTypes, keyOrdinals)
            : ProbeKeys.of(manifest.definition().keyType(), keyTypes, keyOrdinals);
    return new SnapshotLookup(this, files, keys, columns);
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
    return other instanceof Snapshot snapshot
        && location.equals(snapshot.location)
        && manifest.equals(snapshot.manifest);
  }

  @Override
  public String toString() {
    return location + " version " + manifest.version();
  }

  private Partitions partitionColumns() {
    return new Partitions(partitionBy().stream().map(layout.schema()::apply).toList());
  }
}
