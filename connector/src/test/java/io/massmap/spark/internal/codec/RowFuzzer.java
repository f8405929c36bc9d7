package io.massmap.spark.internal.codec;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Fuzzer;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.PlainValues;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** A value of a table with many types. The first byte picks the column and the layout. */
public final class RowFuzzer implements Fuzzer {
  // Spark's parser of types would need its whole class path.
  private static final StructType SCHEMA =
      new StructType()
          .add("k", DataTypes.IntegerType)
          .add("i", DataTypes.LongType)
          .add("d", DataTypes.DoubleType)
          .add("s", DataTypes.StringType)
          .add("w", new DecimalType(30, 2))
          .add("b", DataTypes.BinaryType)
          .add("f", DataTypes.FloatType)
          .add("t", DataTypes.BooleanType)
          .add(
              "a",
              new ArrayType(
                  new StructType()
                      .add("x", DataTypes.IntegerType)
                      .add("y", new ArrayType(DataTypes.StringType, true)),
                  true))
          .add(
              "m",
              new MapType(DataTypes.StringType, new ArrayType(DataTypes.ShortType, true), true));

  private final List<Function<byte[], InternalRow>> decoders = new ArrayList<>();

  public RowFuzzer() {
    for (boolean fieldNames : new boolean[] {false, true}) {
      RowLayout layout = new RowLayout(SCHEMA, List.of("k"), fieldNames);
      layout
          .valueFields()
          .forEach(field -> decoders.add(TableBatch.valueDecoder(layout, field.name())));
    }
  }

  @Override
  public List<byte[]> seeds() {
    List<Object> row =
        List.of(
            7,
            1.5,
            "text",
            new byte[16],
            new byte[2],
            1f,
            true,
            List.of(List.of(1, List.of("y"))),
            Map.of("m", List.of(1, 2)));
    byte[] value = PlainValues.encode(row);
    return IntStream.range(0, row.size())
        .mapToObj(
            column -> ByteBuffer.allocate(1 + value.length).put((byte) column).put(value).array())
        .toList();
  }

  @Override
  public void parse(byte[] input) {
    try {
      if (input.length > 0) {
        decoders
            .get((input[0] & 0xff) % decoders.size())
            .apply(Arrays.copyOfRange(input, 1, input.length));
      }
    } catch (MessagePackException | DamagedFileException e) {
      Objects.requireNonNull(e.getMessage());
    }
  }
}
