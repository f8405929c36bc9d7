package io.massmap.spark.internal.read;

import io.massmap.format.internal.table.ColumnSummary;
import io.massmap.spark.internal.lookup.JoinTable;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.lookup.RowScan;
import io.massmap.spark.internal.option.ReadSettings;
import io.massmap.spark.internal.storage.OpenFiles;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/** A source, as a join sees it. */
record SourceTable(SharedSource shared, ReadSettings settings, RangeQuery range)
    implements JoinTable {
  Source source() {
    return shared.get();
  }

  @Override
  public List<String> keyColumns() {
    return source().keyColumns();
  }

  @Override
  public List<String> rangeColumns() {
    return source().rangeColumns();
  }

  @Override
  public SourceTable narrowed(RangeQuery query) {
    return new SourceTable(shared, settings, query);
  }

  @Override
  public List<String> partitionColumns() {
    return source().routingFields().stream().map(StructField::name).toList();
  }

  @Override
  public List<DataType> lookupTypes() {
    return lookupColumns().stream().map(name -> source().schema().apply(name).dataType()).toList();
  }

  @Override
  public boolean hasNullPartition() {
    return source().partitions().stream().flatMap(List::stream).anyMatch(Objects::isNull);
  }

  @Override
  public boolean hasUniqueKeys() {
    return source().hasUniqueKeys();
  }

  @Override
  public long rows() {
    return source().rows();
  }

  @Override
  public long sizeInBytes() {
    return source().bytes();
  }

  @Override
  public int fileCount() {
    return source().fileCount();
  }

  @Override
  public boolean parsesRows() {
    return source().parsesRows();
  }

  @Override
  public OptionalInt fixedLength(String column) {
    return source().summary(column).stream()
        .mapToInt(ColumnSummary::characters)
        .filter(length -> length > 0)
        .findAny();
  }

  @Override
  public boolean isLocal() {
    return source().location().isLocal();
  }

  @Override
  public List<Supplier<RowScan>> pieces(List<String> columns, long size) {
    return source().pieces(List.of()).stream()
        .flatMap(file -> file.cut(size).stream())
        .<Supplier<RowScan>>map(
            piece -> () -> new SplitReader(source(), settings, columns, new Split(List.of(piece))))
        .toList();
  }

  @Override
  public Optional<Routing> routing(List<Expression> probeKeys) {
    return source()
        .ranges()
        .map(ranges -> ranges.routing(range, probeKeys))
        .or(() -> source().routing(probeKeys));
  }

  @Override
  public RowLookup open(List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    OpenFiles files = source().openFiles(settings);
    return source()
        .ranges()
        .map(
            ranges ->
                ranges.newLookup(
                    files,
                    range,
                    keyTypes,
                    keyOrdinals,
                    columns.stream().map(source().schema()::fieldIndex).toList()))
        .orElseGet(() -> source().newLookup(files, keyTypes, keyOrdinals, columns))
        .sizedFor(source().fileCount(), source().bytes());
  }

  /** The {@link #lookupTypes}, and then those of the bounds. */
  List<DataType> givenTypes() {
    return Stream.concat(
            lookupTypes().stream(), range.bounds().stream().map(RangeQuery.Bound::type))
        .toList();
  }

  @Override
  public String toString() {
    return source().toString();
  }
}
