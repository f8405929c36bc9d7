package io.massmap.format.internal.part.rowwise;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.sort.SortSpace;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * The options for building one file. Set what differs from the defaults, and then {@link
 * #newBuilder}.
 */
public final class BuildOptions {
  /** The most that the format's 32-bit bucket length can say, and the default limit. */
  public static final long MAX_BUCKET_SIZE = 0xffffffffL;

  /** A builder and a directory keep 16 bytes of memory for each bucket. */
  public static final int MAX_BUCKETS = 1 << 26;

  static final int MIN_BLOCK_BITS = 4;
  static final int MAX_BLOCK_BITS = 24;

  final KeyType keyType;
  final String valueType;
  KeyHash hash = KeyHash.foldhash(0);
  OptionalInt buckets = OptionalInt.empty();
  long bucketSizeLimit = MAX_BUCKET_SIZE;
  Duplicates duplicates = Duplicates.keep();
  boolean insertionOrder = true;
  int parts = 1;
  int part;
  SortSpace space = SortSpace.defaults();
  int blockBits = BlockChecksums.DEFAULT_BLOCK_BITS;

  /**
   * Starts from the defaults.
   *
   * @param valueType a Rust type name, which the file records and nothing checks
   */
  public BuildOptions(KeyType keyType, String valueType) {
    this.keyType = keyType;
    this.valueType = valueType;
  }

  /** The default is foldhash with seed 0. */
  public BuildOptions hash(KeyHash hash) {
    this.hash = hash;
    return this;
  }

  /** The default is the power of two that gives buckets of 1 to 2 KiB. */
  public BuildOptions buckets(int buckets) {
    this.buckets = OptionalInt.of((int) within("buckets", buckets, 1, MAX_BUCKETS));
    return this;
  }

  /** Fails the build if a bucket has more bytes than this. */
  public BuildOptions bucketSizeLimit(long bytes) {
    this.bucketSizeLimit = within("bucketSizeLimit", bytes, 1, MAX_BUCKET_SIZE);
    return this;
  }

  /** The default keeps them all, as the crate does. */
  public BuildOptions duplicates(Duplicates duplicates) {
    this.duplicates = duplicates;
    return this;
  }

  /**
   * Builds one part of a table. A key that belongs to another part is refused, and each bucket is
   * ordered by content instead of by insertion, so the same entries always give the same file.
   */
  public BuildOptions asPart(int part, int parts) {
    this.part = Objects.checkIndex(part, parts);
    this.parts = parts;
    this.insertionOrder = false;
    return this;
  }

  /** Where the entries wait until they are written. */
  public BuildOptions space(SortSpace space) {
    this.space = space;
    return this;
  }

  /** A checksum covers {@code 2^bits} bytes. */
  BuildOptions blockBits(int bits) {
    this.blockBits = (int) within("blockBits", bits, MIN_BLOCK_BITS, MAX_BLOCK_BITS);
    return this;
  }

  /** Returns a builder, which takes these options over: do not change them afterwards. */
  public MassMapBuilder newBuilder() {
    return new MassMapBuilder(this);
  }

  private static long within(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw new InvalidInputException(name, "%d is not from %d to %d".formatted(value, min, max));
    }
    return value;
  }
}
