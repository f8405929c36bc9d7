package io.massmap.format.internal.key;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.msgpack.MessagePackWriter;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The expected values come from Spark's own Murmur3, as {@code hash()} applies it. */
class RoutingTest {
  @Test
  void integersOfUpToThirtyTwoBitsHashAsAnInt() {
    check(-559580957, true, KeyField.BOOL);
    check(933211791, false, KeyField.BOOL);
    for (KeyField field : List.of(KeyField.I8, KeyField.I16, KeyField.I32)) {
      check(-559580957, 1, field);
      check(-1604776387, -1, field);
    }
    check(723455942, Integer.MIN_VALUE, KeyField.I32);
  }

  @Test
  void longsHashAsTwoWords() {
    check(-1712319331, 1, KeyField.I64);
    check(1293116811, 7, KeyField.I64);
    check(-939490007, -1, KeyField.I64);
    check(-1604625029, Long.MAX_VALUE, KeyField.I64);
  }

  @Test
  void bytesAfterTheLastWordAreSignExtended() {
    check(142593372, "", KeyField.STRING);
    check(-396302900, "abcd", KeyField.STRING);
    check(228093765, "Spark", KeyField.STRING);
    check(2119106806, "é", KeyField.STRING);
    check(-2052482636, new byte[] {0, -1, -128}, KeyField.BYTE_BUF);
  }

  @Test
  void wideIntegersHashInTheirShortestForm() {
    check(-783713497, 0, KeyField.I128);
    check(-544401882, 128, KeyField.I128);
    check(-771458971, -129, KeyField.I128);
    check(-817514053, new BigInteger("9".repeat(38)), KeyField.I128);
  }

  @Test
  void eachFieldSeedsTheNext() {
    check(-1321691492, List.of("Spark", 123, 2), KeyField.STRING, KeyField.I32, KeyField.I32);
  }

  @Test
  void thePartIsTheFloorModulusOfAnyHash() {
    Random random = new Random(1);
    IntegerKeys keys = new IntegerKeys();
    long[] values = random.longs(2000).toArray();
    Arrays.stream(values).forEach(keys::add);
    int[] found = new int[values.length];
    for (int round = 0; round < 300; round++) {
      int parts = 1 + (random.nextInt(Integer.MAX_VALUE) >> random.nextInt(31));
      keys.hash(
          new KeyHasher(KeyType.of(KeyField.I64), KeyHash.foldhash(0), parts),
          new long[values.length],
          found);
      assertThat(found)
          .isEqualTo(
              Arrays.stream(values)
                  .mapToInt(key -> Math.floorMod(Murmur3.hashLong(key, Murmur3.SEED), parts))
                  .toArray());
    }
  }

  private static void check(int sparkHash, Object key, KeyField... fields) {
    KeyType type = KeyType.of(fields);
    MessagePackWriter out = new MessagePackWriter();
    type.write(key, out);
    for (int parts : new int[] {1, 2, 200, Integer.MAX_VALUE}) {
      KeyHasher hasher = new KeyHasher(type, KeyHash.foldhash(0), parts);
      hasher.hash(out.toByteArray(), 0);
      assertThat(hasher.part())
          .as("%s in %d parts", key, parts)
          .isEqualTo(Math.floorMod(sparkHash, parts));
    }
  }
}
