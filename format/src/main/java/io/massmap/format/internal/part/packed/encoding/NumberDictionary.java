package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.json.JsonObject;
import java.util.Arrays;
import java.util.Map;

/** A code is a position in a list of numbers. */
final class NumberDictionary implements Encoding {
  static final String NAME = "dictionary";

  private final BitField code;
  private final long[] values;

  NumberDictionary(BitField code, long[] values) {
    this.code = code;
    this.values = values;
  }

  static NumberDictionary read(JsonObject column, BitField code) {
    return new NumberDictionary(code, numbers(column, "values"));
  }

  static long[] numbers(JsonObject column, String member) {
    return column.list(member, Long.class).stream().mapToLong(Long::longValue).toArray();
  }

  /** Returns a code as a position among so many values. */
  static int position(long code, int count) {
    if (code < 0 || code >= count) {
      throw new BadRowException("code " + code + " is not in a dictionary of " + count + " values");
    }
    return (int) code;
  }

  @Override
  public BitField code() {
    return code;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void describe(Map<String, Object> column) {

    column.put("values", Arrays.stream(values).boxed().toList());
  }

  @Override
  public void decode(RowBuffer rows, int from, int to, ColumnValues out) {
    byte[] data = rows.data;
    int[] starts = rows.starts;
    int[] targets = rows.targets;
    int firstByte = code.firstByte();
    int shift = code.shift();
    long mask = code.mask();
    long[] numbers = out.numbers;
    for (int i = from; i < to; i++) {
      numbers[targets[i]] =
          values[
              position(Words.getLong(data, starts[i] + firstByte) >>> shift & mask, values.length)];
    }
  }
}
