package io.massmap.format.file;

import io.massmap.format.bytes.Ranges;
import io.massmap.format.bytes.ResidentBytes;
import java.util.stream.IntStream;

/**
 * Resident bytes, each block of which is verified when it is first touched. Once nearly all have
 * been, so are the rest, and from then on a read costs nothing extra.
 *
 * <p>Threads race on the fields below, but a lost update only repeats a check.
 */
final class VerifiedOnce extends BlockChecksums {
  private static final double NEARLY_ALL = 0.9;

  private final ResidentBytes file;
  private final int blocks;

  /** A bit for each block. */
  private final long[] verified;

  private int verifiedCount;
  private boolean allVerified;

  VerifiedOnce(ResidentBytes file, Footer footer) {
    super(file, footer);
    this.file = file;
    this.blocks = Math.toIntExact(footer.blocks());
    this.verified = new long[blocks / Long.SIZE + 1];
  }

  /** Returns the little-endian word at a position that the caller knows to be in range. */
  long getLong(long position) {
    if (!allVerified) {
      require(position, Long.BYTES);
    }
    return file.getLong(position);
  }

  /** Replaces each position in {@code [from, to)} with what {@link #getLong} gives for it. */
  void getLongs(long[] words, int from, int to) {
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

  private void require(long position, long length) {
    checkRange(position, length);
    for (int block = blockOf(position); (long) block << blockBits < position + length; block++) {
      if (!isVerified(block)) {
        verify(block);
        if (verifiedCount > NEARLY_ALL * blocks) {
          verifyRest();
        }
      }
    }
  }

  private boolean isVerified(int block) {
    return (verified[block >>> 6] & (1L << block)) != 0;
  }

  private void verifyRest() {
    IntStream.range(0, blocks).filter(block -> !isVerified(block)).forEach(this::verify);
    allVerified = true;
  }

  private void verify(int block) {
    // The JVM survives a fault while copying from a mapping, but not one inside its CRC routine.
    byte[] copy = new byte[(int) (startOf(block + 1) - startOf(block))];
    file.read(startOf(block), copy, 0, copy.length);
    verify(block, copy, 0, (int) file.getLong(checksumPosition(block)));
    verified[block >>> 6] |= 1L << block;
    verifiedCount++;
  }
}
