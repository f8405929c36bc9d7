package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value lies in an area of its row, without the prefix that all values share and perhaps coded
 * with symbols. The code is how many bytes of the area are unused. A value that is too long lies in
 * the overflow area; its code is one more than the area's width, and the area points to it.
 */
final class InlineBytes implements Encoding {
  static final String NAME = "inline";
  static final int MAX_PREFIX = 255;
  static final int POINTER_SIZE = Long.BYTES;

  /** A pointer has the value's length in this many low bits, and its offset above them. */
  private static final int LENGTH_BITS = 28;

  private final BitField code;
  private final int offset;
  private final int width;
  private final boolean overflows;
  private final int prefixLength;

  /** With a word of padding. */
  private final byte[] prefix;

  private final @Nullable SymbolTable symbols;

  InlineBytes(
      BitField code,
      int offset,
      int width,
      boolean overflows,
      byte[] prefix,
      @Nullable SymbolTable symbols) {
    this.overflows = overflows;
    this.code = code;
    this.offset = offset;
    this.width = width;
    this.prefixLength = prefix.length;
    this.prefix = Arrays.copyOf(prefix, prefix.length + Long.BYTES);
    this.symbols = symbols;
  }

  static InlineBytes read(JsonObject column, BitField code, int rowSize) {
    int offset = column.integer("offset");
    int width = column.integer("width");
    byte[] prefix = column.get("prefix", byte[].class);
    boolean overflows = column.get("overflows", Boolean.class);
    if ((offset | width) < 0
        || (overflows && width < POINTER_SIZE)
        || offset > rowSize - width
        || code.width() >= Integer.SIZE) {
      throw JsonObject.invalid("width");
    }
    if (prefix.length > MAX_PREFIX) {
      throw JsonObject.invalid("prefix");
    }
    return new InlineBytes(
        code,
        offset,
        width,
        overflows,
        prefix,
        column.has("symbols") ? new SymbolTable(column.list("symbols", byte[].class)) : null);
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
  public String summary() {
    if (width == 0) {
      return "constant";
    }
    return NAME
        + (prefixLength > 0 ? ", prefix" : "")
        + (symbols != null ? ", symbols, " : ", ")
        + width
        + " bytes";
  }

  @Override
  public void describe(Map<String, Object> column) {

    column.put("offset", offset);
    column.put("width", width);
    column.put("overflows", overflows);
    column.put("prefix", Arrays.copyOf(prefix, prefixLength));
    if (symbols != null) {
      column.put("symbols", symbols.symbols());
    }
  }

  @Override
  public void markBytes(BitSet bytes) {
    code.markBytes(bytes);
    bytes.set(offset, offset + width);
  }

  @Override
  public boolean mayOverflow() {
    return overflows;
  }

  /** Stores a value, already without its prefix and coded, in the row at {@code start}. */
  void put(byte[] value, int at, int length, byte[] rows, int start, SpillBuffer overflow)
      throws IOException {
    if (length <= width) {
      System.arraycopy(value, at, rows, start + offset, length);
      code.put(rows, start, width - length);
    } else {
      Words.putLong(rows, start + offset, overflow.size() << LENGTH_BITS | length);
      code.put(rows, start, width + 1);
      overflow.write(value, at, length);
    }
  }

  @Override
  public void weigh(RowBuffer rows, int from, int to, long[] weights) {
    for (int i = from; i < to; i++) {
      int unused = (int) code.get(rows.data, rows.starts[i]);
      if (unused > width) {
        long pointer = pointer(rows, i, unused);
        rows.checkOverflow(pointer >>> LENGTH_BITS, lengthOf(pointer));
        weights[rows.targets[i]] += lengthOf(pointer);
      }
    }
  }

  @Override
  public void decode(RowBuffer rows, int from, int to, ColumnValues out) {
    if (isPrefixedAtOnce()) {
      decodeWithPrefix(rows, from, to, out);
    } else {
      locate(rows, from, to, out);
    }
  }

  /** Whether all values are plain and in their rows, so that all can be copied alike. */
  private boolean isPrefixedAtOnce() {
    return prefixLength > 0 && symbols == null && !overflows;
  }

  /** Copies one word of every value and then the next, since such loops have no branch. */
  private void decodeWithPrefix(RowBuffer rows, int from, int to, ColumnValues out) {
    int stride = prefixLength + width + Long.BYTES;
    byte[] data = rows.reserve((long) stride * (to - from));
    int[] starts = rows.starts;
    int first = rows.size;
    rows.size += stride * (to - from);
    for (int done = 0; done < prefixLength; done += Long.BYTES) {
      long word = Words.getLong(prefix, done);
      for (int i = from, at = first + done; i < to; i++, at += stride) {
        Words.putLong(data, at, word);
      }
    }
    for (int done = 0; done < width; done += Long.BYTES) {
      for (int i = from, at = first + prefixLength + done; i < to; i++, at += stride) {
        Words.putLong(data, at, Words.getLong(data, starts[i] + offset + done));
      }
    }
    int[] targets = rows.targets;
    int firstByte = code.firstByte();
    int shift = code.shift();
    long mask = code.mask();
    for (int i = from, at = first; i < to; i++, at += stride) {
      int unused =
          mask == 0 ? 0 : (int) (Words.getLong(data, starts[i] + firstByte) >>> shift & mask);
      if (unused > width) {
        throw noLength(unused);
      }
      out.starts[targets[i]] = at;
      out.lengths[targets[i]] = prefixLength + width - unused;
    }
  }

  /** Points each value to its bytes as they are stored. */
  private void locate(RowBuffer rows, int from, int to, ColumnValues out) {
    byte[] data = rows.data;
    int[] starts = rows.starts;
    int[] targets = rows.targets;
    int firstByte = code.firstByte();
    int shift = code.shift();
    long mask = code.mask();
    for (int i = from; i < to; i++) {
      int unused = (int) (Words.getLong(data, starts[i] + firstByte) >>> shift & mask);
      if (unused <= width) {
        out.starts[targets[i]] = starts[i] + offset;
        out.lengths[targets[i]] = width - unused;
      } else {
        long pointer = pointer(rows, i, unused);
        out.starts[targets[i]] = rows.request(pointer >>> LENGTH_BITS, lengthOf(pointer));
        out.lengths[targets[i]] = lengthOf(pointer);
      }
    }
  }

  @Override
  public void finish(RowBuffer rows, int from, int to, ColumnValues out) {
    if (symbols != null) {
      expand(symbols, rows, from, to, out);
    } else if (prefixLength > 0 && overflows) {
      addPrefix(rows, from, to, out);
    }
  }

  private void addPrefix(RowBuffer rows, int from, int to, ColumnValues out) {
    byte[] data = rows.data;
    int size = rows.size;
    for (int i = from; i < to; i++) {
      int row = rows.targets[i];
      int length = out.lengths[row];
      if (prefixLength + length + 2 * Long.BYTES > data.length - size) {
        rows.size = size;
        data = rows.reserve(prefixLength + length);
      }
      Words.copyPadded(prefix, 0, data, size, prefixLength);
      Words.copyPadded(data, out.starts[row], data, size + prefixLength, length);
      out.starts[row] = size;
      out.lengths[row] = prefixLength + length;
      size += prefixLength + length;
    }
    rows.size = size;
  }

  private void expand(SymbolTable table, RowBuffer rows, int from, int to, ColumnValues out) {
    for (int i = from; i < to; i++) {
      int row = rows.targets[i];
      if (!out.nulls[row]) {
        byte[] data = rows.reserve(prefixLength + SymbolTable.roomToDecode(out.lengths[row]));
        Words.copyPadded(prefix, 0, data, rows.size, prefixLength);
        int end = table.decode(data, out.starts[row], out.lengths[row], rows.size + prefixLength);
        out.starts[row] = rows.size;
        out.lengths[row] = end - rows.size;
        rows.size = end;
      }
    }
  }

  private long pointer(RowBuffer rows, int i, int unused) {
    if (unused != width + 1 || !overflows) {
      throw noLength(unused);
    }
    return Words.getLong(rows.data, rows.starts[i] + offset);
  }

  private BadRowException noLength(int unused) {
    return new BadRowException(
        "code " + unused + " is not a valid length in an area of " + width + " bytes");
  }

  private static int lengthOf(long pointer) {
    return (int) pointer & ((1 << LENGTH_BITS) - 1);
  }
}
