package io.massmap.spark.internal.source.foreign;

import io.massmap.format.Fuzzer;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.spark.internal.codec.ColumnDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;

/** A Rust type name, a zero byte, and a value that is read as that type and as some given ones. */
public final class ForeignValueFuzzer implements Fuzzer {
  private static final List<DataType> GIVEN =
      List.of(
          new StructType()
              .add("x", DataTypes.ByteType)
              .add("y", new ArrayType(DataTypes.FloatType, true))
              .add("z", new MapType(DataTypes.StringType, new DecimalType(30, 2), true)),
          DataTypes.BinaryType,
          DataTypes.DoubleType,
          DataTypes.DateType);

  @Override
  public List<byte[]> seeds() {
    return List.of(
        seed(
            "(u64, alloc::vec::Vec<u8>, core::option::Option<i128>)",
            List.of(1, List.of(2), new byte[16])),
        seed(
            "std::collections::hash::map::HashMap<bool, alloc::vec::Vec<f32>>",
            Map.of(true, List.of(1f))),
        seed("app::Thing", Map.of("z", Map.of("k", 5))),
        seed("app::Thing", List.of(1, List.of(2.0), Map.of())));
  }

  @Override
  public void parse(byte[] input) {
    int split = IntStream.range(0, input.length).filter(at -> input[at] == 0).findFirst().orElse(0);
    ColumnMapping named = ColumnMapping.of(new String(input, 0, split, StandardCharsets.UTF_8));
    copy(named, input, split + 1);
    GIVEN.forEach(type -> copy(named.as(type), input, split + 1));
  }

  /** What passes the transcoder must decode. */
  private static void copy(ColumnMapping typing, byte[] input, int start) {
    MessagePackWriter out = new MessagePackWriter();
    try {
      typing.transcoder().copy(new MessagePackReader().pointTo(input, start), out);
    } catch (MessagePackException e) {
      return;
    }
    new ColumnDecoder(typing.type(), 1).decode(out.buffer(), new int[1], 1);
  }

  private static byte[] seed(String type, Object value) {
    byte[] encoded = PlainValues.encode(value);
    return ByteBuffer.allocate(type.length() + 1 + encoded.length)
        .put((type + '\0').getBytes(StandardCharsets.UTF_8))
        .put(encoded)
        .array();
  }
}
