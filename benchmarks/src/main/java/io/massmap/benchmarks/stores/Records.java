package io.massmap.benchmarks.stores;

import io.massmap.format.internal.msgpack.PlainValues;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** The keys and values of every store, shaped like the rows of the main join's table. */
final class Records {
  /** Change this along with the data, so that stores from earlier runs are built again. */
  static final String RECIPE = "SplitMix keys, values of (name, score, balance, tier)";

  private static final List<String> TIERS = List.of("free", "basic", "silver", "gold", "platinum");

  private Records() {}

  /** A generator's first output is a bijection of its seed, so keys are distinct. */
  static long key(long index) {
    return new SplittableRandom(index).nextLong();
  }

  /** In unsigned order, in which the ordered stores pack their pages full. */
  static long[] sortedKeys(long count) {
    return LongStream.range(0, count)
        .map(index -> key(index) ^ Long.MIN_VALUE)
        .sorted()
        .map(flipped -> flipped ^ Long.MIN_VALUE)
        .toArray();
  }

  /** The key for stores that take bytes. */
  static byte[] bytes(long key) {
    return ByteBuffer.allocate(Long.BYTES).putLong(key).array();
  }

  static List<Object> fields(long key) {
    SplittableRandom random = new SplittableRandom(key);
    return List.of(
        "user" + HexFormat.of().toHexDigits(random.nextLong()),
        random.nextInt(1_000_000),
        random.nextInt(100_000_000) / 100.0,
        TIERS.get(random.nextInt(TIERS.size())));
  }

  static byte[] value(long key) {
    return PlainValues.encode(fields(key));
  }
}
