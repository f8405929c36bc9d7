package io.massmap.format.internal.entry;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.column.ValueType;
import io.massmap.format.internal.msgpack.Integers;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;

/**
 * Reads one MessagePack value for each row into a column. Each type has a loop of its own, and the
 * rows are independent, so the processor overlaps them.
 */
public final class EncodedColumn {
  private static final byte FALSE = (byte) 0xc2;
  private static final byte FLOAT = (byte) 0xca;
  private static final byte DOUBLE = (byte) 0xcb;

  private EncodedColumn() {}

  /**
   * Reads the value at each position, and moves the position past it. Bytes stay where they are.
   *
   * @throws MessagePackException if a value is of another type, or is cut short
   */
  public static void read(byte[] data, int[] positions, int rows, ColumnValues out) {
    out.clearNulls();
    out.data = data;
    try {
      switch (out.type) {
        case BOOLEAN -> readBooleans(data, positions, rows, out);
        case INTEGER -> readIntegers(data, positions, rows, out);
        case FLOAT -> readFloats(data, positions, rows, out);
        case DOUBLE -> readDoubles(data, positions, rows, out);
        case STRING, BINARY -> readBytes(data, positions, rows, out);
        case ENCODED -> readEncoded(data, positions, rows, out);
      }
    } catch (IndexOutOfBoundsException e) {
      throw new MessagePackException("it has too few values");
    }
  }

  private static void readBooleans(byte[] data, int[] positions, int rows, ColumnValues out) {
    for (int row = 0; row < rows; row++) {
      byte marker = data[positions[row]];
      if ((marker & ~1) == FALSE) {
        out.numbers[row] = marker & 1;
        positions[row]++;
      } else {
        readNull(data, positions, row, out);
      }
    }
  }

  private static void readIntegers(byte[] data, int[] positions, int rows, ColumnValues out) {
    long[] numbers = out.numbers;
    for (int row = 0; row < rows; row++) {
      int at = positions[row];
      int size = Integers.sizeAt(data, at);
      if (size == 0) {
        readNull(data, positions, row, out);
      } else {
        numbers[row] = Integers.valueAt(data, at);
        positions[row] = at + size;
      }
    }
  }

  private static void readFloats(byte[] data, int[] positions, int rows, ColumnValues out) {
    for (int row = 0; row < rows; row++) {
      int at = positions[row];
      if (data[at] == FLOAT) {
        out.numbers[row] = Integer.reverseBytes(Words.getInt(data, at + 1));
        positions[row] = at + 1 + Float.BYTES;
      } else {
        readNull(data, positions, row, out);
      }
    }
  }

  private static void readDoubles(byte[] data, int[] positions, int rows, ColumnValues out) {
    for (int row = 0; row < rows; row++) {
      int at = positions[row];
      if (data[at] == DOUBLE) {
        out.numbers[row] = Long.reverseBytes(Words.getLong(data, at + 1));
        positions[row] = at + 1 + Double.BYTES;
      } else {
        readNull(data, positions, row, out);
      }
    }
  }

  private static void readBytes(byte[] data, int[] positions, int rows, ColumnValues out) {
    boolean isString = out.type == ValueType.STRING;
    MessagePackReader in = new MessagePackReader(data);
    for (int row = 0; row < rows; row++) {
      in.seek(positions[row]);
      if (in.tryReadNil()) {
        readNull(data, positions, row, out);
      } else {
        int length = isString ? in.readStringHeader() : in.readBinaryHeader();
        out.starts[row] = in.readPayload(length);
        out.lengths[row] = length;
        positions[row] = in.position();
      }
    }
  }

  private static void readEncoded(byte[] data, int[] positions, int rows, ColumnValues out) {
    MessagePackReader in = new MessagePackReader(data);
    for (int row = 0; row < rows; row++) {
      int at = positions[row];
      if (data[at] == MessagePackReader.NIL) {
        readNull(data, positions, row, out);
      } else {
        in.seek(at);
        in.skip(1);
        out.starts[row] = at;
        out.lengths[row] = in.position() - at;
        positions[row] = in.position();
      }
    }
  }

  private static void readNull(byte[] data, int[] positions, int row, ColumnValues out) {
    if (data[positions[row]] != MessagePackReader.NIL) {
      throw new MessagePackException("expected a value of type " + out.type);
    }
    out.setNull(row);
    positions[row]++;
  }
}
