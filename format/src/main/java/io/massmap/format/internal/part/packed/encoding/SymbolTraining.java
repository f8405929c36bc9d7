package io.massmap.format.internal.part.packed.encoding;

import io.massmap.format.internal.bytes.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Learns a {@link SymbolTable} from a sample. Each round codes the sample with the last round's
 * table, and keeps the symbols, and the pairs of neighbours, that cover the most bytes.
 */
final class SymbolTraining {
  private static final int ROUNDS = 8;

  /** A byte without a symbol costs two, so single bytes count for more than they cover. */
  private static final int SINGLE_BYTE_WEIGHT = 4;

  private record Symbol(long word, int length) {
    static Symbol at(byte[] value, int start, int length) {
      return new Symbol(
          SymbolEncoder.wordAt(value, start) & (-1L >>> (Long.SIZE - Byte.SIZE * length)), length);
    }

    byte[] bytes() {
      byte[] bytes = new byte[Long.BYTES];
      Words.putLong(bytes, 0, word);
      return Arrays.copyOf(bytes, length);
    }
  }

  private SymbolTraining() {}

  static SymbolEncoder train(List<byte[]> sample) {
    SymbolEncoder encoder = new SymbolEncoder(new SymbolTable(List.of()));
    for (int round = 1; round <= ROUNDS; round++) {
      Map<Symbol, Integer> gains = new HashMap<>();
      for (byte[] value : sample) {
        count(value, encoder, round < ROUNDS, gains);
      }
      encoder = new SymbolEncoder(new SymbolTable(best(gains)));
    }
    return encoder;
  }

  private static void count(
      byte[] value, SymbolEncoder encoder, boolean withPairs, Map<Symbol, Integer> gains) {
    int previous = -1;
    for (int at = 0; at < value.length; ) {
      int length = Math.max(1, encoder.table.lengths[encoder.find(value, at, value.length)]);
      gains.merge(
          Symbol.at(value, at, length), length == 1 ? SINGLE_BYTE_WEIGHT : length, Integer::sum);
      if (withPairs && previous >= 0 && at - previous < SymbolTable.MAX_SYMBOL_SIZE) {
        int joined = Math.min(SymbolTable.MAX_SYMBOL_SIZE, at + length - previous);
        gains.merge(Symbol.at(value, previous, joined), joined, Integer::sum);
      }
      previous = at;
      at += length;
    }
  }

  /** Ties are broken by content, so that the same sample always gives the same table. */
  private static List<byte[]> best(Map<Symbol, Integer> gains) {
    return gains.entrySet().stream()
        .sorted(
            Map.Entry.<Symbol, Integer>comparingByValue()
                .reversed()
                .thenComparingLong(entry -> entry.getKey().word)
                .thenComparingInt(entry -> entry.getKey().length))
        .limit(SymbolTable.MAX_SYMBOLS)
        .map(entry -> entry.getKey().bytes())
        .toList();
  }
}
