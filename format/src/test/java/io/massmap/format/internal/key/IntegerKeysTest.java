package io.massmap.format.internal.key;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.msgpack.PlainValues;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Integer keys are a short cut, so they must do exactly what their encoded forms do. */
class IntegerKeysTest {
  /** Both sides of every edge between two forms or widths. */
  private static final long[] EDGES =
      LongStream.range(0, 64)
          .flatMap(bit -> LongStream.of(1L << bit, (1L << bit) - 1))
          .flatMap(value -> LongStream.of(value, ~value))
          .toArray();

  private final IntegerKeys integers = new IntegerKeys();
  private final EncodedKeys encoded = new EncodedKeys();

  IntegerKeysTest() {
    for (long edge : EDGES) {
      integers.add(edge);
      encoded.add(KeyType.of(KeyField.I64), edge);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"U8", "U16", "U32", "I8", "I16", "I32", "I64"})
  void hashAndRouteAlike(KeyField field) {
    for (KeyHash hash : List.of(KeyHash.foldhash(7), KeyHash.fnv1a64())) {
      KeyHasher hasher = new KeyHasher(KeyType.of(field), hash, 13);
      long[][] hashes = new long[2][EDGES.length];
      int[][] parts = new int[2][EDGES.length];
      integers.hash(hasher, hashes[0], parts[0]);
      encoded.hash(hasher, hashes[1], parts[1]);
      assertThat(hashes[0]).isEqualTo(hashes[1]);
      assertThat(parts[0]).isEqualTo(parts[1]);
    }
  }

  @Test
  void matchOnlyTheSameWholeValue() {
    for (long value : EDGES) {
      byte[] stored = PlainValues.encode(value);
      for (int key = 0; key < EDGES.length; key++) {
        int expected = EDGES[key] == value ? stored.length : KeyBatch.NO_MATCH;
        assertThat(integers.match(key, stored, 0, stored.length)).isEqualTo(expected);
        assertThat(integers.match(key, stored, 0, stored.length - 1)).isEqualTo(KeyBatch.NO_MATCH);
      }
    }
  }
}
