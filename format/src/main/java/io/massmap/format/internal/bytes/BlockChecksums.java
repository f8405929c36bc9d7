package io.massmap.format.internal.bytes;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.zip.CRC32C;

/**
 * The CRC32C of each block of a file, of which the last may be short. Safe to share between
 * threads.
 *
 * @param length how many of the file's bytes the blocks cover
 * @param table four little-endian bytes for each block
 */
public record BlockChecksums(long length, int blockBits, ByteBuffer table) {
  /** A block is a page, so a lookup verifies no more than it brings into memory. */
  public static final int DEFAULT_BLOCK_BITS = 12;

  public static int crc(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  /** The size of the table for so many bytes. */
  public static long tableSize(long length, int blockBits) {
    return Integer.BYTES * ((length + (1L << blockBits) - 1) >>> blockBits);
  }

  /** Returns the covered bytes of a file, of which no read gives one that has not passed. */
  public Bytes protect(Bytes file) {
    return file instanceof ResidentBytes resident
        ? new VerifiedOnce(resident, this)
        : new VerifiedEachRead(file, this);
  }

  /** Reads a whole file, and returns what fails: blocks, or else the digest of its first bytes. */
  public List<Problem> check(Bytes file, long digestedLength, String digest) {
    return check(file, digestedLength, digest, share -> {});
  }

  /** The same, and reports what share of its two passes is done. */
  public List<Problem> check(
      Bytes file, long digestedLength, String digest, DoubleConsumer progress) {
    List<Problem> blocks = checkBlocks(file, share -> progress.accept(share / 2));
    return !blocks.isEmpty()
            || Sha256.of(file, digestedLength, share -> progress.accept((1 + share) / 2))
                .equals(digest)
        ? blocks
        : List.of(Problem.of("digest", "the content is not what was recorded"));
  }

  /** Returns a problem for each run of blocks that fail. */
  private List<Problem> checkBlocks(Bytes file, DoubleConsumer progress) {
    BitSet failed = new BitSet();
    int step = Math.max(1, Bytes.STREAM_BUFFER_SIZE >> blockBits);
    byte[] window = new byte[(int) startOf(step)];
    for (int first = 0; first < blocks(); first += step) {
      long start = startOf(first);
      file.read(start, window, 0, (int) (startOf(first + step) - start));
      for (int block = first; block < Math.min(first + step, blocks()); block++) {
        failed.set(block, !passes(block, window, (int) (startOf(block) - start)));
      }
      progress.accept((double) startOf(first + step) / length);
    }
    List<Problem> problems = new ArrayList<>();
    for (int from = failed.nextSetBit(0); from >= 0; ) {
      int to = failed.nextClearBit(from);
      problems.add(Problem.of(describe(from, to), "the checksum fails"));
      from = failed.nextSetBit(to);
    }
    return problems;
  }

  int blocks() {
    return table.limit() / Integer.BYTES;
  }

  int blockOf(long position) {
    return (int) (position >>> blockBits);
  }

  /** Where a block starts. Those after the last start at the end. */
  long startOf(int block) {
    return Math.min((long) block << blockBits, length);
  }

  /** Refuses a copy of a block that does not have the stored checksum. */
  void verify(int block, byte[] copy, int offset, String file) {
    if (!passes(block, copy, offset)) {
      throw new DamagedFileException(file, describe(block, block + 1) + " fails its checksum");
    }
  }

  private boolean passes(int block, byte[] copy, int offset) {
    int size = (int) (startOf(block + 1) - startOf(block));
    return crc(copy, offset, size) == table.getInt(Integer.BYTES * block);
  }

  private String describe(int from, int to) {
    String blocks = to - from == 1 ? "block " + from : "blocks " + from + " to " + (to - 1);
    return blocks + " (bytes " + startOf(from) + " to " + startOf(to) + ")";
  }
}
