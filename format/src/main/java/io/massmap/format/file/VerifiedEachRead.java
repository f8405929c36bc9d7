package io.massmap.format.file;

import io.massmap.format.bytes.Bytes;
import io.massmap.format.bytes.Ranges;
import java.nio.ByteBuffer;

/** Bytes that are fetched anew for each read, so each read fetches and verifies whole blocks. */
final class VerifiedEachRead extends BlockChecksums {
  /** How many bytes of blocks a batch holds at a time. */
  private static final int WINDOW = 4 << 20;

  private final Bytes file;
  private final ByteBuffer checksums;

  VerifiedEachRead(Bytes file, Footer footer) {
    super(file, footer);
    this.file = file;
    this.checksums =
        file.slice(checksumPosition(0), Math.toIntExact(Integer.BYTES * footer.blocks()));
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    Ranges one = new Ranges();
    one.add(position, length, offset);
    readAll(one, target);
  }

  @Override
  public void readAll(Ranges ranges, byte[] target) {
    Ranges blocks = new Ranges();
    int next = 0;
    while (next < ranges.size()) {
      int first = next;
      int size = 0;
      blocks.clear();
      for (; next < ranges.size() && size < WINDOW; next++) {
        long position = ranges.position(next);
        checkRange(position, ranges.length(next));
        long start = startOf(blockOf(position));
        long end = startOf(blockOf(position + ranges.length(next) - 1 + (1L << blockBits)));
        blocks.add(start, Math.toIntExact(end - start), size);
        size = Math.toIntExact(size + end - start);
      }
      byte[] fetched = new byte[size];
      file.readAll(blocks, fetched);
      for (int i = first; i < next; i++) {
        long start = blocks.position(i - first);
        int at = blocks.target(i - first);
        verifyAll(start, blocks.length(i - first), fetched, at);
        int skipped = (int) (ranges.position(i) - start);
        System.arraycopy(fetched, at + skipped, target, ranges.target(i), ranges.length(i));
      }
    }
  }

  private void verifyAll(long start, int length, byte[] fetched, int at) {
    for (long done = 0; done < length; done += 1L << blockBits) {
      int block = blockOf(start + done);
      verify(block, fetched, at + (int) done, checksums.getInt(Integer.BYTES * block));
    }
  }
}
