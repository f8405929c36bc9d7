package io.massmap.spark.internal.read;

import io.massmap.spark.internal.lookup.LookupTable;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.option.ReadSettings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/** A source, as a join sees it. */
record SourceTable(Source source, ReadSettings settings) implements LookupTable {
  @Override
  public List<String> keyColumns() {
    return source.keyColumns();
  }

  @Override
  public List<String> partitionColumns() {
    return source.routingFields().stream().map(StructField::name).toList();
  }

  @Override
  public boolean hasNullPartition() {
    return source.partitions().stream().flatMap(List::stream).anyMatch(Objects::isNull);
  }

  @Override
  public boolean hasUniqueKeys() {
    return source.hasUniqueKeys();
  }

  @Override
  public boolean isEmpty() {
    return source.rows() == 0;
  }

  @Override
  public long sizeInBytes() {
    return source.bytes();
  }

  @Override
  public long diskCapacity() {
    if (source.location().isLocal()) {
      return Long.MAX_VALUE;
    }
    return settings.mayCache() ? settings.cacheMaxBytes() : 0;
  }

  @Override
  public Optional<Routing> routing(List<Expression> probeKeys) {
    return source.routing(probeKeys);
  }

  @Override
  public RowLookup open(List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    return source.newLookup(source.openFiles(settings), keyTypes, keyOrdinals, columns);
  }

  @Override
  public String toString() {
    return source.toString();
  }
}
