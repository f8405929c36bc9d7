package io.massmap.format.internal.key;

import io.massmap.format.internal.bytes.Words;

/**
 * Murmur3 (x86, 32 bits) as Spark applies it to partition rows. It differs from the standard in one
 * way: each byte after the last whole word is mixed as a word of its own, sign-extended.
 */
final class Murmur3 {
  static final int SEED = 42;

  private Murmur3() {}

  static int hashInt(int value, int seed) {
    return finish(mix(seed, value), Integer.BYTES);
  }

  static int hashLong(long value, int seed) {
    return finish(mix(mix(seed, (int) value), (int) (value >>> 32)), Long.BYTES);
  }

  static int hashBytes(byte[] bytes, int offset, int length, int seed) {
    int state = seed;
    int end = offset + length;
    int at = offset;
    for (; at <= end - Integer.BYTES; at += Integer.BYTES) {
      state = mix(state, Words.getInt(bytes, at));
    }
    for (; at < end; at++) {
      state = mix(state, bytes[at]);
    }
    return finish(state, length);
  }

  /** Hashes 16 big-endian bytes in their shortest two's complement form, as for a wide decimal. */
  static int hashInt128(byte[] bytes, int offset, int seed) {
    int at = offset;
    while (at < offset + 15 && bytes[at] == bytes[at + 1] >> 7) {
      at++;
    }
    return hashBytes(bytes, at, offset + 16 - at, seed);
  }

  private static int mix(int state, int word) {
    int scrambled = Integer.rotateLeft(word * 0xcc9e2d51, 15) * 0x1b873593;
    return Integer.rotateLeft(state ^ scrambled, 13) * 5 + 0xe6546b64;
  }

  private static int finish(int state, int length) {
    int hash = state ^ length;
    hash = (hash ^ (hash >>> 16)) * 0x85ebca6b;
    hash = (hash ^ (hash >>> 13)) * 0xc2b2ae35;
    return hash ^ (hash >>> 16);
  }
}
