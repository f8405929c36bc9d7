package io.massmap.format.internal.column;

import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.util.Arrays;

/**
 * One column of a batch of rows. The arrays are open to the loops that fill and read them, and hold
 * nothing of use for a row that is null. For one thread.
 */
public final class ColumnValues {
  public final ValueType type;
  public final boolean[] nulls;

  /** Empty unless the type {@link ValueType#isNumber}. */
  public final long[] numbers;

  // For any other type: where each value is in data.
  public final int[] starts;
  public final int[] lengths;

  /** Belongs to whatever fills the column, and is valid until that fills it again. */
  public byte[] data = new byte[0];

  /** False only if no row is null. */
  public boolean mayHaveNulls;

  public ColumnValues(ValueType type, int capacity) {
    this.type = type;
    this.nulls = new boolean[capacity];
    this.numbers = new long[type.isNumber() ? capacity : 0];
    this.starts = new int[type.isNumber() ? 0 : capacity];
    this.lengths = new int[starts.length];
  }

  public void clearNulls() {
    if (mayHaveNulls) {
      Arrays.fill(nulls, false);
      mayHaveNulls = false;
    }
  }

  public void setNull(int row) {
    nulls[row] = true;
    mayHaveNulls = true;
  }

  public void move(int from, int to) {
    nulls[to] = nulls[from];
    if (type.isNumber()) {
      numbers[to] = numbers[from];
    } else {
      starts[to] = starts[from];
      lengths[to] = lengths[from];
    }
  }

  /** Writes a row's value as an entry has it. */
  public void write(int row, MessagePackWriter out) {
    if (nulls[row]) {
      out.writeNil();
      return;
    }
    switch (type) {
      case BOOLEAN -> out.writeBoolean(numbers[row] != 0);
      case INTEGER -> out.writeLong(numbers[row]);
      case FLOAT -> out.writeFloatBits((int) numbers[row]);
      case DOUBLE -> out.writeDoubleBits(numbers[row]);
      case STRING -> out.writeStringHeader(lengths[row]);
      case BINARY -> out.writeBinaryHeader(lengths[row]);
      case ENCODED -> {}
    }
    if (!type.isNumber()) {
      out.writeRaw(data, starts[row], lengths[row]);
    }
  }

  /** Reads a field of a key, and returns whether it is this row's value, which is not null. */
  public boolean matches(int row, MessagePackReader key) {
    return switch (type) {
      case BOOLEAN -> key.readBoolean() == (numbers[row] != 0);
      case INTEGER -> key.readLong() == numbers[row];
      case STRING -> matchesBytes(row, key, key.readStringHeader());
      case BINARY -> matchesBytes(row, key, key.readBinaryHeader());
      case ENCODED -> {
        int start = key.position();
        key.skip(1);
        int length = key.position() - start;
        key.seek(start);
        yield matchesBytes(row, key, length);
      }
      case FLOAT, DOUBLE -> throw new IllegalStateException("A key has no field of type " + type);
    };
  }

  private boolean matchesBytes(int row, MessagePackReader key, int length) {
    int at = key.readPayload(length);
    return Arrays.equals(
        key.data(), at, at + length, data, starts[row], starts[row] + lengths[row]);
  }
}
