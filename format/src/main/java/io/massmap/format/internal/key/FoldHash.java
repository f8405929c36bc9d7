package io.massmap.format.internal.key;

import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.msgpack.PlainValues;
import java.util.Map;

/** foldhash 0.2, fast variant, as it runs on 64-bit little-endian machines. */
record FoldHash(long seed) implements KeyHash {
  static final String NAME = "foldhash";

  private static final long SEED_MASK = 0x082efa98ec4e6c89L;
  private static final long K0 = 0xc0ac29b7c97c50ddL;
  private static final long K1 = 0x3f84d5b5b5470917L;
  private static final long K2 = 0x9216d5d98979fb1bL;
  private static final long K3 = 0xd1310ba698dfb5acL;
  private static final long K4 = 0x2ffd72dbd01adfb7L;
  private static final long K5 = 0xb8e1afed6a267e96L;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of("seed", PlainValues.unsigned(seed));
  }

  @Override
  public Hasher newHasher() {
    return new State(seed ^ SEED_MASK);
  }

  /** The high half of the unsigned 128-bit product, XOR the low half. */
  private static long fold(long x, long y) {
    return (Math.multiplyHigh(x, y) + ((x >> 63) & y) + ((y >> 63) & x)) ^ (x * y);
  }

  private static long hashShort(long state, byte[] bytes, int at, int length) {
    int end = at + length;
    long first = 0;
    long last = 0;
    if (length >= 8) {
      first = Words.getLong(bytes, at);
      last = Words.getLong(bytes, end - 8);
    } else if (length >= 4) {
      first = Integer.toUnsignedLong(Words.getInt(bytes, at));
      last = Integer.toUnsignedLong(Words.getInt(bytes, end - 4));
    } else if (length > 0) {
      first = bytes[at] & 0xff;
      last = (bytes[end - 1] & 0xffL) << 8 | (bytes[at + length / 2] & 0xff);
    }
    return fold(state ^ first, K1 ^ last);
  }

  private static long hashLong(long state, byte[] bytes, int start, int length) {
    int at = start;
    int end = start + length;
    long s0 = state;
    long s1 = state + K1;
    if (length > 128) {
      long s2 = state + K2;
      long s3 = state + K3;
      if (length > 256) {
        long s4 = state + K4;
        long s5 = state + K5;
        for (; end - at > 256; at += 96) {
          s0 = step(s0, bytes, at, at + 48);
          s1 = step(s1, bytes, at + 8, at + 56);
          s2 = step(s2, bytes, at + 16, at + 64);
          s3 = step(s3, bytes, at + 24, at + 72);
          s4 = step(s4, bytes, at + 32, at + 80);
          s5 = step(s5, bytes, at + 40, at + 88);
        }
        s0 ^= s4;
        s1 ^= s5;
      }
      for (; end - at > 128; at += 64) {
        s0 = step(s0, bytes, at, at + 32);
        s1 = step(s1, bytes, at + 8, at + 40);
        s2 = step(s2, bytes, at + 16, at + 48);
        s3 = step(s3, bytes, at + 24, at + 56);
      }
      s0 ^= s2;
      s1 ^= s3;
    }
    for (int round = 0; round < 4 && end - at >= 32 * round; round++) {
      s0 = step(s0, bytes, at + 16 * round, end - 16 * round - 16);
      s1 = step(s1, bytes, at + 16 * round + 8, end - 16 * round - 8);
    }
    return s0 ^ s1;
  }

  private static long step(long lane, byte[] bytes, int p, int q) {
    return fold(Words.getLong(bytes, p) ^ lane, Words.getLong(bytes, q) ^ K0);
  }

  /** An accumulator, and a 128-bit pool in which small integers wait to be absorbed together. */
  private static final class State implements Hasher {
    private final long initial;
    private long accumulator;
    private long poolLow;
    private long poolHigh;
    private int poolBits;

    State(long initial) {
      this.initial = initial;
      this.accumulator = initial;
    }

    @Override
    public void putInteger(long value, int bits) {
      if (poolBits + bits > 128) {
        absorb();
      }
      if (poolBits >= Long.SIZE) {
        poolHigh |= value << (poolBits - Long.SIZE);
      } else {
        poolLow |= value << poolBits;
        poolHigh |= value >>> 1 >>> (Long.SIZE - 1 - poolBits);
      }
      poolBits += bits;
    }

    @Override
    public void putInt128(long high, long low) {
      accumulator = fold(low ^ accumulator, high ^ K0);
    }

    @Override
    public void putBytes(byte[] bytes, int offset, int length) {
      long rotated = Long.rotateRight(accumulator, length);
      accumulator =
          length <= 16
              ? hashShort(rotated, bytes, offset, length)
              : hashLong(rotated, bytes, offset, length);
    }

    @Override
    public long finish() {
      if (poolBits > 0) {
        absorb();
      }
      long hash = accumulator;
      accumulator = initial;
      return hash;
    }

    @Override
    public long hashInteger(long value, int bits) {
      return fold(value ^ initial, K0);
    }

    private void absorb() {
      accumulator = fold(poolLow ^ accumulator, poolHigh ^ K0);
      poolLow = 0;
      poolHigh = 0;
      poolBits = 0;
    }
  }
}
