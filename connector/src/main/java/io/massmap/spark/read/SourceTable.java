package io.massmap.spark.read;

import io.massmap.spark.lookup.LookupTable;
import io.massmap.spark.lookup.Routing;
import io.massmap.spark.lookup.RowLookup;
import io.massmap.spark.option.ReadSettings;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.types.DataType;

/** A source, as a join sees it. */
record SourceTable(Source source, ReadSettings settings) implements LookupTable {
  @Override
  public List<String> keyColumns() {
    return source.keyColumns();
  }

  @Override
  public long sizeInBytes() {
    return source.bytes();
  }

  @Override
  public long diskCapacity() {
    return source.location().isLocal() ? Long.MAX_VALUE : settings.cacheMaxBytes();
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
