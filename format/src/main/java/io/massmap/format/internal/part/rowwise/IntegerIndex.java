package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.VerifiedOnce;
import io.massmap.format.internal.key.IntegerKeys;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.Integers;
import org.jspecify.annotations.Nullable;

/**
 * Gets the value of one integer key, from a mapped file in which no key has two entries.
 *
 * <p>A single lookup waits for three reads in turn. This one is short, and no size in it depends on
 * the entry's own bytes, so the processor may start the next lookup while it still waits for the
 * last.
 */
final class IntegerIndex {
  private final PerfectHashIndex index;
  private final VerifiedOnce bytes;
  private final KeyHash hash;
  private final int bits;
  private final long least;
  private final long greatest;

  private IntegerIndex(PerfectHashIndex index, KeyField field, KeyHash hash) {
    this.index = index;
    this.bytes = index.bytes();
    this.hash = hash;
    this.bits = field.bits();
    this.least = field.accepts(-1) ? -1L << (bits - 1) : 0;
    this.greatest = field.accepts(-1) ? ~least : (1L << bits) - 1;
  }

  static @Nullable IntegerIndex of(@Nullable PerfectHashIndex index, Addressing addressing) {
    KeyType type = addressing.keyType();
    KeyHash hash = addressing.hash();
    return index != null
            && index.hasSingleEntrySpans()
            && hash != null
            && type != null
            && IntegerKeys.canHold(type)
        ? new IntegerIndex(index, type.fields().get(0), hash)
        : null;
  }

  boolean canHold(long key) {
    return key >= least && key <= greatest;
  }

  byte @Nullable [] get(long key) {
    Locator.Span span = index.locate(hash.newHasher().hashInteger(key & (-1L >>> -bits), bits));
    int keyEnd = 1 + Integers.sizeOf(key);
    long length = span.length() - keyEnd;
    if (length <= 0) {
      return null;
    }
    bytes.checkRange(span.offset(), span.length() + Long.BYTES);
    if (!Integers.equal(
        (byte) bytes.getLong(span.offset() + 1), bytes.getLong(span.offset() + 2), key)) {
      return null;
    }
    byte[] value = new byte[Math.toIntExact(length)];
    bytes.read(span.offset() + keyEnd, value, 0, value.length);
    return value;
  }
}
