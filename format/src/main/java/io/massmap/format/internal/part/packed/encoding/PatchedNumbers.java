package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.json.JsonObject;
import java.util.Arrays;
import java.util.Map;

/**
 * Numbers from a base, but for a few outliers. The lowest codes stand for those, which are listed.
 */
final class PatchedNumbers implements Encoding {
  static final String NAME = "patched";

  private final BitField code;
  private final long base;

  /** In rising order, if a writer made them. */
  private final long[] exceptions;

  PatchedNumbers(BitField code, long base, long[] exceptions) {
    this.code = code;
    this.base = base;
    this.exceptions = exceptions;
  }

  static PatchedNumbers read(JsonObject column, BitField code) {
    if (code.width() == Long.SIZE) {
      throw JsonObject.invalid("code");
    }
    return new PatchedNumbers(
        code, column.number("base"), NumberDictionary.numbers(column, "exceptions"));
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
    column.put("base", base);
    column.put("exceptions", Arrays.stream(exceptions).boxed().toList());
  }

  long encode(long value) {
    int position = Arrays.binarySearch(exceptions, value);
    return position >= 0 ? position : value - base + exceptions.length;
  }

  @Override
  public void decode(RowBuffer rows, int from, int to, ColumnValues out) {
    long zero = base - exceptions.length;
    for (int i = from; i < to; i++) {
      long value = code.get(rows.data, rows.starts[i]);
      out.numbers[rows.targets[i]] =
          value < exceptions.length ? exceptions[(int) value] : zero + value;
    }
  }
}
