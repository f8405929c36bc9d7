package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.json.JsonObject;
import java.util.Arrays;
import java.util.List;

/**
 * FSST (Boncz, Neumann and Leis, 2020): each byte of a coded value stands for a symbol of 1 to 8
 * bytes, or says that the next byte stands for itself. Safe to share between threads.
 */
final class SymbolTable {
  static final int ESCAPE = 255;
  static final int MAX_SYMBOLS = ESCAPE;
  static final int MAX_SYMBOL_SIZE = Long.BYTES;

  /** No longer value is coded, since decoding one takes room for its worst case. */
  static final int MAX_VALUE_SIZE = 1 << 20;

  /** By code. A symbol's first byte is its word's lowest. */
  final long[] words = new long[ESCAPE + 1];

  /** By code; 0 where there is no symbol. */
  final byte[] lengths = new byte[ESCAPE + 1];

  private final List<byte[]> symbols;

  SymbolTable(List<byte[]> symbols) {
    if (symbols.size() > MAX_SYMBOLS
        || symbols.stream()
            .anyMatch(symbol -> symbol.length < 1 || symbol.length > MAX_SYMBOL_SIZE)) {
      throw JsonObject.invalid("symbols");
    }
    this.symbols = symbols;
    for (int code = 0; code < symbols.size(); code++) {
      words[code] = Words.getLong(Arrays.copyOf(symbols.get(code), Long.BYTES), 0);
      lengths[code] = (byte) symbols.get(code).length;
    }
  }

  List<byte[]> symbols() {
    return symbols;
  }

  static int roomToDecode(int codedLength) {
    if (codedLength > 2 * MAX_VALUE_SIZE) {
      throw new BadRowException("a coded value has " + codedLength + " bytes");
    }
    return MAX_SYMBOL_SIZE * codedLength;
  }

  /** Decodes a value to another place in the same array, and returns where it ends there. */
  int decode(byte[] data, int start, int length, int target) {
    int end = start + length;
    int out = target;
    int at = start;
    while (at < end) {
      int code = data[at++] & 0xff;
      int size = lengths[code];
      if (size != 0) {
        Words.putLong(data, out, words[code]);
        out += size;
      } else if (code == ESCAPE && at < end) {
        data[out++] = data[at++];
      } else {
        throw new BadRowException("code " + code + " is not a valid symbol");
      }
    }
    return out;
  }
}
