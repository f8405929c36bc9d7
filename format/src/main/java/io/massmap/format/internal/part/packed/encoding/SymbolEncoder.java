package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import java.util.Arrays;

/** Codes values with a {@link SymbolTable}, taking the longest symbol each time. For one thread. */
final class SymbolEncoder {
  private static final int BUCKET_BITS = 12;
  private static final byte NONE = (byte) SymbolTable.ESCAPE;

  final SymbolTable table;

  /** The value that was coded last. */
  byte[] coded = new byte[0];

  /** The longest symbol of several bytes, by a hash of its first two. */
  private final byte[] firsts = new byte[1 << BUCKET_BITS];

  /** By code: the next symbol of its bucket, which is no longer. */
  private final byte[] nexts = new byte[SymbolTable.ESCAPE + 1];

  private final byte[] singles = new byte[1 << Byte.SIZE];

  SymbolEncoder(SymbolTable table) {
    this.table = table;
    Arrays.fill(firsts, NONE);
    Arrays.fill(singles, NONE);
    for (int length = 1; length <= SymbolTable.MAX_SYMBOL_SIZE; length++) {
      for (int code = 0; code < SymbolTable.MAX_SYMBOLS; code++) {
        if (table.lengths[code] == length && length == 1) {
          singles[(int) table.words[code]] = (byte) code;
        } else if (table.lengths[code] == length) {
          nexts[code] = firsts[bucketOf(table.words[code])];
          firsts[bucketOf(table.words[code])] = (byte) code;
        }
      }
    }
  }

  /** Codes a value into {@link #coded}, and returns its length there. */
  int encode(byte[] value, int start, int length) {
    if (coded.length < 2 * length) {
      coded = new byte[2 * length];
    }
    int size = 0;
    int end = start + length;
    for (int at = start; at < end; ) {
      int code = find(value, at, end);
      coded[size++] = (byte) code;
      if (code == SymbolTable.ESCAPE) {
        coded[size++] = value[at++];
      } else {
        at += table.lengths[code];
      }
    }
    return size;
  }

  /** The code of the longest symbol at a position, or {@link SymbolTable#ESCAPE}. */
  int find(byte[] value, int at, int end) {
    long word = wordAt(value, at);
    int code = firsts[bucketOf(word)] & 0xff;
    for (; code != SymbolTable.ESCAPE; code = nexts[code] & 0xff) {
      int length = table.lengths[code];
      if ((word ^ table.words[code]) << (Long.SIZE - Byte.SIZE * length) == 0
          && length <= end - at) {
        return code;
      }
    }
    return singles[(int) word & 0xff] & 0xff;
  }

  static long wordAt(byte[] value, int at) {
    return at <= value.length - Long.BYTES
        ? Words.getLong(value, at)
        : Words.getLong(Arrays.copyOfRange(value, at, at + Long.BYTES), 0);
  }

  private static int bucketOf(long word) {
    return (((int) word & 0xffff) * 0x9e3779b1) >>> (Integer.SIZE - BUCKET_BITS);
  }
}
