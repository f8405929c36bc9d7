package io.massmap.spark.table;

import io.massmap.format.table.Manifest;
import io.massmap.format.table.ManifestLog;
import io.massmap.format.table.OnDuplicate;
import io.massmap.format.table.PartFile;
import io.massmap.spark.codec.EntryDecoder;
import io.massmap.spark.codec.ProbeKeys;
import io.massmap.spark.codec.RowLayout;
import io.massmap.spark.lookup.Routing;
import io.massmap.spark.lookup.RowLookup;
import io.massmap.spark.read.EntryLookup;
import io.massmap.spark.read.EntryScan;
import io.massmap.spark.read.FileLookup;
import io.massmap.spark.read.Piece;
import io.massmap.spark.read.PieceReader;
import io.massmap.spark.read.Source;
import io.massmap.spark.shim.Catalyst;
import io.massmap.spark.storage.Location;
import io.massmap.spark.storage.OpenFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** One version of one massmap table. Everything that a query reads comes from a single snapshot. */
public record Snapshot(Location location, Manifest manifest, RowLayout layout) implements Source {
  /** Returns the newest version, or nothing if there is no table. */
  public static Optional<Snapshot> latest(Location location) throws IOException {
    return new ManifestLog(location.folder())
        .latest()
        .map(manifest -> new Snapshot(location, manifest, RowLayout.of(manifest.definition())));
  }

  @Override
  public String description() {
    return "MassMapScan version " + manifest.version();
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
  public boolean hasUniqueKeys() {
    return manifest.definition().onDuplicate() != OnDuplicate.KEEP;
  }

  @Override
  public long rows() {
    return manifest.rows();
  }

  @Override
  public long bytes() {
    return manifest.bytes();
  }

  @Override
  public List<Piece> pieces(List<Predicate> filters) {
    List<Piece> pieces = new ArrayList<>();
    for (PartFile file : manifest.files()) {
      pieces.add(new Piece(pieces.size(), 0, file.buckets(), file.length(), file.rows()));
    }
    return pieces;
  }

  @Override
  public PieceReader newScan(OpenFiles files, List<String> columns) {
    return new EntryScan(
        files, location, manifest.files(), new EntryDecoder(layout, columns, EntryScan.BATCH_SIZE));
  }

  @Override
  public FileLookup newLookup(
      OpenFiles files, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    return new EntryLookup(
        files,
        manifest.newLookup(files::forLookups),
        ProbeKeys.of(manifest.definition().keyType(), keyTypes, keyOrdinals),
        new EntryDecoder(layout, columns, RowLookup.BATCH_SIZE),
        toString());
  }

  /** Spark hashes a bigint unlike an int. A key that the cast changes is a miss in any part. */
  @Override
  public Optional<Routing> routing(List<Expression> probeKeys) {
    List<StructField> columns = keyFields();
    List<Expression> keys =
        IntStream.range(0, columns.size())
            .mapToObj(i -> Catalyst.wrappingCast(probeKeys.get(i), columns.get(i).dataType()))
            .toList();
    return Optional.of(new Routing(keys, manifest.definition().parts()));
  }

  /** Spark hashes plans often, and a manifest may list thousands of files. */
  @Override
  public int hashCode() {
    return Objects.hash(location, manifest.committedAt());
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
}
