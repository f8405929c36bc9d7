package io.massmap.format.internal.bytes;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * Resident bytes, each block of which is verified when it is first touched. Once nearly all have
 * been, so are the rest, and from then on a read costs nothing extra.
 *
 * <p>Threads race on the fields below, but a lost update only repeats a check.
 */
public final class VerifiedOnce implements Bytes {
  private static final double NEARLY_ALL = 0.9;

  private final ResidentBytes file;
  private final BlockChecksums checksums;

  /** A bit for each block. */
  private final long[] verified;

  private int verifiedCount;
  private boolean allVerified;

  VerifiedOnce(ResidentBytes file, BlockChecksums checksums) {
    this.file = file;
    this.checksums = checksums;
    this.verified = new long[checksums.blocks() / Long.SIZE + 1];
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long length() {
    return checksums.length();
  }

  @Override
  public boolean isResident() {
    return true;
  }

  /** Returns the little-endian word at a position that the caller knows to be in range. */
  public long getLong(long position) {
    if (!allVerified) {
      require(position, Long.BYTES);
    }
    return file.getLong(position);
  }

  /** Replaces each position in {@code [from, to)} with what {@link #getLong} gives for it. */
  public void getLongs(long[] words, int from, int to) {
    for (int i = from; !allVerified && i < to; i++) {
      require(words[i], Long.BYTES);
    }
    file.getLongs(words, from, to);
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    if (!allVerified) {
      require(position, length);
    }
    file.read(position, target, offset, length);
  }

  @Override
  public void readAll(Ranges ranges, int from, int to, byte[] target) {
    for (int i = from; !allVerified && i < to; i++) {
      if (ranges.lengths[i] != 0) {
        require(ranges.positions[i], ranges.lengths[i]);
      }
    }
    file.readAll(ranges, from, to, target);
  }

  @Override
  public ByteBuffer slice(long position, int length) {
    if (!allVerified) {
      require(position, length);
    }
    return file.slice(position, length);
  }

  @Override
  public void close() {
    file.close();
  }

  boolean isAllVerified() {
    return allVerified;
  }

  /** The bytes without their guard, for a caller that has used {@link #require}. */
  ResidentBytes file() {
    return file;
  }

  void require(long position, long length) {
    checkRange(position, length);
    int last = length == 0 ? -1 : checksums.blockOf(position + length - 1);
    for (int block = checksums.blockOf(position); block <= last; block++) {
      if (!isVerified(block)) {
        verify(block);
        if (verifiedCount > NEARLY_ALL * checksums.blocks()) {
          verifyRest();
        }
      }
    }
  }

  private boolean isVerified(int block) {
    return (verified[block >>> 6] & (1L << block)) != 0;
  }

  private void verifyRest() {
    IntStream.range(0, checksums.blocks()).filter(b -> !isVerified(b)).forEach(this::verify);
    allVerified = true;
  }

  private void verify(int block) {
    // The JVM survives a fault while copying from a mapping, but not one inside its CRC routine.
    long start = checksums.startOf(block);
    byte[] copy = new byte[(int) (checksums.startOf(block + 1) - start)];
    file.read(start, copy, 0, copy.length);
    checksums.verify(block, copy, 0, name());
    verified[block >>> 6] |= 1L << block;
    verifiedCount++;
  }
}
