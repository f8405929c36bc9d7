package io.massmap.spark.internal.source.table;

import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.Addresser;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowEncoder;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.shim.Scala;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.ApplyFunctionExpression;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.unsafe.hash.Murmur3_x86_32;
import org.jspecify.annotations.Nullable;

/**
 * A function from a row of a range table to a number that Spark's hash partitioning sends to the
 * row's part. Its arguments are the key and the start. Each task has a copy of its own.
 */
public final class PartFunction implements ScalarFunction<Integer> {
  private static final long serialVersionUID = 1;
  private static final int SPARK_SEED = 42;

  private final TableDefinition table;
  private transient @Nullable Router router;

  private record Router(
      RowEncoder encoder, MessagePackWriter entry, Addresser addresser, List<Integer> numbers) {}

  private PartFunction(TableDefinition table) {
    this.table = table;
  }

  /** {@code rowKey} has a value of the right type for each of {@link TableDefinition#rowKey}. */
  public static Expression of(TableDefinition table, List<? extends Expression> rowKey) {
    return new ApplyFunctionExpression(new PartFunction(table), Scala.seq(rowKey));
  }

  @Override
  public String name() {
    return "range_part";
  }

  @Override
  public String canonicalName() {
    return "massmap." + name();
  }

  @Override
  public DataType[] inputTypes() {
    return RowLayout.of(table).keyFields().stream()
        .map(StructField::dataType)
        .toArray(DataType[]::new);
  }

  @Override
  public DataType resultType() {
    return DataTypes.IntegerType;
  }

  @Override
  public boolean isResultNullable() {
    return false;
  }

  @Override
  public Integer produceResult(InternalRow rowKey) {
    if (router == null) {
      router =
          new Router(
              new RowEncoder(RowLayout.of(table).keyOnly(), table.rowKey()),
              new MessagePackWriter(),
              table.newAddresser(),
              numbers(table.parts()));
    }
    router.entry.clear();
    if (!router.encoder.write(rowKey, router.entry)) {
      return 0;
    }
    router.addresser.hash(router.entry.buffer(), 0);
    return router.numbers.get(router.addresser.part());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PartFunction function && table.equals(function.table);
  }

  @Override
  public int hashCode() {
    return table.hashCode();
  }

  /** For each part, the least number that Spark hashes to it. */
  private static List<Integer> numbers(int parts) {
    Map<Integer, Integer> byPart = new HashMap<>();
    for (int number = 0; byPart.size() < parts; number++) {
      byPart.putIfAbsent(Math.floorMod(Murmur3_x86_32.hashInt(number, SPARK_SEED), parts), number);
    }
    return IntStream.range(0, parts).mapToObj(byPart::get).toList();
  }
}
