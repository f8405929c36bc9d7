package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.json.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A code is a position in a list of strings. */
final class BytesDictionary implements Encoding {
  static final String NAME = NumberDictionary.NAME;

  /** Each row gets a copy of its value, so this bounds the memory of a batch. */
  static final int MAX_VALUE_SIZE = 1 << 10;

  private final BitField code;
  private final byte[] bytes;
  private final int[] bounds;
  private final int longest;

  BytesDictionary(BitField code, List<byte[]> values) {
    this.code = code;
    this.bounds = new int[values.size() + 1];
    this.bytes = new byte[values.stream().mapToInt(value -> value.length).sum() + Long.BYTES];
    this.longest = values.stream().mapToInt(value -> value.length).max().orElse(0);
    for (int i = 0; i < values.size(); i++) {
      System.arraycopy(values.get(i), 0, bytes, bounds[i], values.get(i).length);
      bounds[i + 1] = bounds[i] + values.get(i).length;
    }
  }

  static BytesDictionary read(JsonObject column, BitField code) {
    BytesDictionary dictionary = new BytesDictionary(code, column.list("values", byte[].class));
    if (dictionary.longest > MAX_VALUE_SIZE) {
      throw JsonObject.invalid("values");
    }
    return dictionary;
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

    column.put(
        "values",
        IntStream.range(1, bounds.length)
            .mapToObj(i -> Arrays.copyOfRange(bytes, bounds[i - 1], bounds[i]))
            .toList());
  }

  @Override
  public void decode(RowBuffer rows, int from, int to, ColumnValues out) {
    // Copying all the values at once costs less than a word for each row, if they are few.
    boolean copiesAll = bytes.length <= 32 * (to - from);
    int first = rows.size;
    rows.reserve(copiesAll ? bytes.length : (long) longest * (to - from));
    byte[] data = rows.data;
    int[] starts = rows.starts;
    int[] targets = rows.targets;
    int firstByte = code.firstByte();
    int shift = code.shift();
    long mask = code.mask();
    if (copiesAll) {
      System.arraycopy(bytes, 0, data, first, bytes.length);
      rows.size += bytes.length;
    }
    for (int i = from; i < to; i++) {
      int value =
          NumberDictionary.position(
              Words.getLong(data, starts[i] + firstByte) >>> shift & mask, bounds.length - 1);
      int length = bounds[value + 1] - bounds[value];
      out.lengths[targets[i]] = length;
      if (copiesAll) {
        out.starts[targets[i]] = first + bounds[value];
      } else {
        Words.copyPadded(bytes, bounds[value], data, rows.size, length);
        out.starts[targets[i]] = rows.size;
        rows.size += length;
      }
    }
  }
}
