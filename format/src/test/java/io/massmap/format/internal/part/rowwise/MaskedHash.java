package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.key.KeyHash;
import java.util.Map;

/** Foldhash with only some of its bits, so that keys collide. */
public record MaskedHash(long mask) implements KeyHash {
  @Override
  public String name() {
    return "masked";
  }

  @Override
  public Map<String, Object> parameters() {
    return Map.of("mask", mask);
  }

  @Override
  public Hasher newHasher() {
    Hasher full = KeyHash.foldhash(0).newHasher();
    return new Hasher() {
      @Override
      public void putInteger(long value, int bits) {
        full.putInteger(value, bits);
      }

      @Override
      public void putInt128(long high, long low) {
        full.putInt128(high, low);
      }

      @Override
      public void putBytes(byte[] bytes, int offset, int length) {
        full.putBytes(bytes, offset, length);
      }

      @Override
      public long finish() {
        return full.finish() & mask;
      }
    };
  }
}
