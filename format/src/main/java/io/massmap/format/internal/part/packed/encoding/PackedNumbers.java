package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.json.JsonObject;
import java.util.Map;

/** A number is {@code base + code * step}. A constant has a code of no bits. */
record PackedNumbers(BitField code, long base, long step) implements Encoding {
  static final String NAME = "packed";

  static PackedNumbers read(JsonObject column, BitField code) {
    return new PackedNumbers(code, column.number("base"), column.number("step"));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void describe(Map<String, Object> column) {

    column.put("base", base);
    column.put("step", step);
  }

  long encode(long value) {
    return step == 1 ? value - base : Long.divideUnsigned(value - base, step);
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
          base + (Words.getLong(data, starts[i] + firstByte) >>> shift & mask) * step;
    }
  }
}
