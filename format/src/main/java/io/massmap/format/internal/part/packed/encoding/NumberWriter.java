package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.sort.SpillBuffer;
import java.util.OptionalInt;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Chooses among the encodings of numbers. Packing is the fastest, so another must save enough. */
final class NumberWriter extends ColumnWriter {
  /** The bits of each row that another encoding must save. */
  private static final int MIN_SAVING = 4;

  private final DistinctNumbers distinct;
  private final @Nullable Scaling scaling;
  private final Extremes extremes = new Extremes();
  private long first;
  private long least = Long.MAX_VALUE;
  private long greatest = Long.MIN_VALUE;

  /** The greatest common divisor of the differences between values, unsigned. */
  private long step;

  private BitField code = BitField.NONE;
  private LongUnaryOperator encoder = LongUnaryOperator.identity();

  NumberWriter(Field field, int maxDistinct) {
    super(field);
    ValueType type = field.type().valueType();
    this.distinct = new DistinctNumbers(maxDistinct);
    this.scaling =
        type == ValueType.FLOAT || type == ValueType.DOUBLE
            ? new Scaling(type == ValueType.FLOAT)
            : null;
  }

  @Override
  void observeValue(ColumnValues column, int row) {
    long value = column.numbers[row];
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    extremes.observe(value);
    if (step != 1) {
      first = values == 0 ? value : first;
      step = gcd(value > first ? value - first : first - value, step);
    }
    if (distinct.isComplete()) {
      distinct.add(value);
    }
    if (scaling != null) {
      scaling.observe(value);
    }
  }

  @Override
  Encoding chooseEncoding(RowAllocator row) {
    int packedWidth = step == 0 ? 0 : BitField.widthOf(Long.divideUnsigned(greatest - least, step));
    long toBeat = rows * (packedWidth - MIN_SAVING);
    int listedWidth = BitField.widthOf(distinct.size() - 1);
    long listed =
        distinct.isComplete() && repeatEnough(distinct.size())
            ? rows * listedWidth + (long) Long.SIZE * distinct.size()
            : Long.MAX_VALUE;
    Extremes.Trim trim = extremes.bestTrim();
    long patched = rows * trim.width() + (long) Long.SIZE * (trim.lows() + trim.highs());
    OptionalInt scaledWidth = scaling == null ? OptionalInt.empty() : scaling.finish();
    if (scaling != null
        && scaledWidth.isPresent()
        && rows * scaledWidth.getAsInt() + scaling.exceptionBits()
            < Math.min(toBeat, Math.min(listed, patched))) {
      code = row.bits(scaledWidth.getAsInt());
      encoder = scaling::encode;
      return scaling.encoding(code);
    }
    // Exceptions that are common cost a mispredicted branch each, which a dictionary does not.
    if (patched < Math.min(toBeat, listed - rows * MIN_SAVING)) {
      code = row.bits(trim.width());
      PatchedNumbers encoding = extremes.encoding(trim, code);
      encoder = encoding::encode;
      return encoding;
    }
    if (listed < toBeat) {
      code = row.bits(listedWidth);
      encoder = distinct::add;
      return new NumberDictionary(code, distinct.values());
    }
    code = row.bits(packedWidth);
    PackedNumbers packed = new PackedNumbers(code, values == 0 ? 0 : least, step == 0 ? 1 : step);
    encoder = packed::encode;
    return packed;
  }

  @Override
  void encodeValue(ColumnValues column, int row, byte[] target, int start, SpillBuffer overflow) {
    code.put(target, start, encoder.applyAsLong(column.numbers[row]));
  }

  private static long gcd(long left, long right) {
    return right == 0 ? left : gcd(right, Long.remainderUnsigned(left, right));
  }
}
