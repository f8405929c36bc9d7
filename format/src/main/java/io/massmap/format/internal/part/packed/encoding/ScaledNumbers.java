package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.json.JsonObject;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Floating-point numbers as integers over a power of ten, as in ALP (Afroozeh, Kuffó and Boncz,
 * 2023). The lowest codes stand for exceptions, such as NaN, whose bits are listed.
 */
final class ScaledNumbers implements Encoding {
  static final String NAME = "scaled";
  static final int MAX_EXPONENT = 15;

  private static final long[] POWERS =
      LongStream.iterate(1, power -> 10 * power).limit(MAX_EXPONENT + 1).toArray();

  private final BitField code;
  private final long base;
  private final int exponent;
  private final long[] exceptions;

  ScaledNumbers(BitField code, long base, int exponent, long[] exceptions) {
    this.code = code;
    this.base = base;
    this.exponent = exponent;
    this.exceptions = exceptions;
  }

  static ScaledNumbers read(JsonObject column, BitField code) {
    int exponent = column.integer("exponent");
    if (exponent < 0 || exponent > MAX_EXPONENT || code.width() == Long.SIZE) {
      throw JsonObject.invalid("exponent");
    }
    return new ScaledNumbers(
        code, column.number("base"), exponent, NumberDictionary.numbers(column, "exceptions"));
  }

  static long powerOfTen(int exponent) {
    return POWERS[exponent];
  }

  /** The bits of an integer over a power of ten, as a column of floats or of doubles has them. */
  static long bitsOf(long integer, double power, boolean isFloat) {
    double value = integer / power;
    return isFloat ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value);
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
    column.put("exponent", exponent);
    column.put("exceptions", Arrays.stream(exceptions).boxed().toList());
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
    double power = (double) POWERS[exponent];
    boolean isFloat = out.type == ValueType.FLOAT;
    long zero = base - exceptions.length;
    for (int i = from; i < to; i++) {
      long value = Words.getLong(data, starts[i] + firstByte) >>> shift & mask;
      numbers[targets[i]] =
          value < exceptions.length
              ? exceptions[(int) value]
              : bitsOf(zero + value, power, isFloat);
    }
  }
}
