package io.massmap.format.file;

import io.massmap.format.bytes.Ranges;
import io.massmap.format.bytes.ResidentBytes;

/** Resident bytes, each block of which is verified when it is first touched. */
final class VerifiedOnce extends BlockChecksums {
  private final ResidentBytes file;

  /** A bit for each block. Threads race on it, but a lost update only repeats a check. */
  private final long[] verified;

  VerifiedOnce(ResidentBytes file, Footer footer) {
    super(file, footer);
    this.file = file;
    this.verified = new long[Math.toIntExact(footer.blocks() / Long.SIZE + 1)];
  }

  /** Returns the little-endian word at a position that the caller knows to be in range. */
  long getLong(long position) {
    require(blockOf(position));
    require(blockOf(position + Long.BYTES - 1));
    return file.getLong(position);
  }

  /** Replaces each position in {@code [from, to)} with what {@link #getLong} gives for it. */
  void getLongs(long[] words, int from, int to) {
    for (int i = from; i < to; i++) {
      require(blockOf(words[i]));
      require(blockOf(words[i] + Long.BYTES - 1));
    }
    for (int i = from; i < to; i++) {
      words[i] = file.getLong(words[i]);
    }
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    require(position, length);
    file.read(position, target, offset, length);
  }

  @Override
  public void readAll(Ranges ranges, byte[] target) {
    for (int i = 0; i < ranges.size(); i++) {
      require(ranges.position(i), ranges.length(i));
    }
    file.readAll(ranges, target);
  }

  private void require(long position, int length) {
    checkRange(position, length);
    for (int block = blockOf(position); (long) block << blockBits < position + length; block++) {
      require(block);
    }
  }

  private void require(int block) {
    if ((verified[block >>> 6] & (1L << block)) == 0) {
      verify(block);
    }
  }

  private void verify(int block) {
    // The JVM survives a fault while copying from a mapping, but not one inside its CRC routine.
    byte[] copy = new byte[(int) (startOf(block + 1) - startOf(block))];
    file.read(startOf(block), copy, 0, copy.length);
    verify(block, copy, 0, (int) file.getLong(checksumPosition(block)));
    verified[block >>> 6] |= 1L << block;
  }
}
