package io.massmap.format.internal.odht;

import io.massmap.format.internal.bytes.Words;
import java.util.Locale;

/** The hashes that the crate has. A file does not name its own. */
public enum OdhtHash {
  FX,
  /** The key's last four bytes, for keys that are hashes already. */
  UNHASH;

  private static final long FX_FACTOR = 0x517cc1b727220a95L;

  /** The name in options. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean suits(int keyWidth) {
    return this == FX || keyWidth >= Integer.BYTES;
  }

  int hash(byte[] keys, int start, int width) {
    int end = start + width;
    if (this == UNHASH) {
      return Words.getInt(keys, end - Integer.BYTES);
    }
    long hash = 0;
    int at = start;
    for (; end - at >= Long.BYTES; at += Long.BYTES) {
      hash = mix(hash, Words.getLong(keys, at));
    }
    if (end - at >= Integer.BYTES) {
      hash = mix(hash, Integer.toUnsignedLong(Words.getInt(keys, at)));
      at += Integer.BYTES;
    }
    if (end - at >= Short.BYTES) {
      hash = mix(hash, Words.getShort(keys, at) & 0xffff);
      at += Short.BYTES;
    }
    return (int) (at < end ? mix(hash, keys[at] & 0xff) : hash);
  }

  private static long mix(long hash, long word) {
    return (Long.rotateLeft(hash, 5) ^ word) * FX_FACTOR;
  }
}
