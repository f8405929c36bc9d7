package io.massmap.format.internal.key;

import java.util.Map;

/** 64-bit FNV-1a, which takes integers as their little-endian bytes. */
record Fnv1a64() implements KeyHash {
  static final String NAME = "fnv1a64";

  private static final long OFFSET_BASIS = 0xcbf29ce484222325L;
  private static final long PRIME = 0x100000001b3L;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of();
  }

  @Override
  public Hasher newHasher() {
    return new State();
  }

  private static final class State implements Hasher {
    private long hash = OFFSET_BASIS;

    @Override
    public void putInteger(long value, int bits) {
      for (int shift = 0; shift < bits; shift += 8) {
        hash = (hash ^ ((value >>> shift) & 0xff)) * PRIME;
      }
    }

    @Override
    public void putInt128(long high, long low) {
      putInteger(low, Long.SIZE);
      putInteger(high, Long.SIZE);
    }

    @Override
    public void putBytes(byte[] bytes, int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        putInteger(bytes[i], 8);
      }
    }

    @Override
    public long finish() {
      long result = hash;
      hash = OFFSET_BASIS;
      return result;
    }
  }
}
