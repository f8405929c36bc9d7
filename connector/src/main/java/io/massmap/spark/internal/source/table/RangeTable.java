package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.lookup.Direction;
import io.massmap.format.internal.lookup.RangeParts;
import io.massmap.format.internal.lookup.RangeRouter;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RangeKeys;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.lookup.RangeQuery;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.read.FileLookup;
import io.massmap.spark.internal.read.RangeSource;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.storage.OpenFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;

/** One version of a range table, as lookups see it. Safe to share between threads. */
final class RangeTable implements RangeSource {
  private final HashTable table;
  private final RangeParts parts;
  private final DataType rangeType;

  RangeTable(HashTable table) {
    this.table = table;
    this.parts = RangeParts.of(table.manifest());
    this.rangeType = table.schema().apply(table.rangeColumns().get(0)).dataType();
  }

  @Override
  public FileLookup newLookup(
      OpenFiles files,
      RangeQuery query,
      List<DataType> types,
      int[] ordinals,
      List<Integer> columns) {
    TableBatch batch =
        table.newBatch(
            columns.stream().map(column -> table.schema().apply(column).name()).toList(),
            RowLookup.BATCH_SIZE);
    return new RangeTableLookup(
        parts, query, files, newKeys(query, types, ordinals), batch, table.toString());
  }

  /**
   * A probe goes where its search begins. That is only for speed, since any task can read any part.
   */
  @Override
  public Routing routing(RangeQuery query, List<Expression> probeKeys) {
    TableDefinition definition = table.manifest().definition();
    int firstBound = probeKeys.size() - query.bounds().size();
    List<Expression> rowKey =
        new ArrayList<>(probeKeys.subList(firstBound - definition.key().size(), firstBound));
    rowKey.add(
        Stream.of(
                RangeQuery.Role.POINT,
                query.closest() == Direction.FORWARD
                    ? RangeQuery.Role.LEAST_START
                    : RangeQuery.Role.GREATEST_START)
            .map(query::indexOf)
            .filter(bound -> bound >= 0)
            .map(bound -> probeKeys.get(firstBound + bound))
            .findFirst()
            .orElseGet(() -> new Literal(null, rangeType)));
    List<StructField> columns = table.layout().keyFields();
    List<Expression> arguments =
        IntStream.range(0, rowKey.size())
            .mapToObj(i -> Catalyst.wrappingCast(rowKey.get(i), columns.get(i).dataType()))
            .toList();
    return new Routing(List.of(PartFunction.of(definition, arguments)), definition.parts());
  }

  @Override
  public Map<Integer, List<UnsafeRow>> byPart(
      RangeQuery query, List<DataType> types, List<UnsafeRow> keys) {
    RangeKeys one = newKeys(query, types, IntStream.range(0, types.size()).toArray());
    RangeRouter router = new RangeRouter(parts);
    Map<Integer, List<UnsafeRow>> byPart = new TreeMap<>();
    for (UnsafeRow key : keys) {
      one.clear();
      if (one.add(key)) {
        router.start(one.probes);
        List<Integer> numbers =
            Stream.iterate(
                    router.firstPart(one.probes, 0, false),
                    part -> part != RangeRouter.NONE,
                    part -> router.nextPart(one.probes, 0, part, false))
                .toList();
        for (int part : numbers.size() == 1 ? List.of(RangeRouter.NONE) : numbers) {
          byPart.computeIfAbsent(part, unused -> new ArrayList<>()).add(key);
        }
      }
    }
    return byPart;
  }

  private RangeKeys newKeys(RangeQuery query, List<DataType> types, int[] ordinals) {
    int firstBound = types.size() - query.bounds().size();
    return new RangeKeys(
        table.newKeys(
            parts.partitions(), types.subList(0, firstBound), Arrays.copyOf(ordinals, firstBound)),
        parts.schema(),
        rangeType,
        query,
        Arrays.copyOfRange(ordinals, firstBound, ordinals.length));
  }
}
