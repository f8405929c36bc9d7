package io.massmap.format.internal.bytes;

/** Bytes that are fetched anew for each read, so each read fetches and verifies whole blocks. */
final class VerifiedEachRead implements Bytes {
  /** How many bytes of blocks a batch holds at a time. */
  private static final int WINDOW = 4 << 20;

  private final Bytes file;
  private final BlockChecksums checksums;

  VerifiedEachRead(Bytes file, BlockChecksums checksums) {
    this.file = file;
    this.checksums = checksums;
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
    return false;
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    Ranges one = new Ranges(1);
    one.set(0, position, length, offset);
    readAll(one, 0, 1, target);
  }

  @Override
  public void readAll(Ranges ranges, int from, int to, byte[] target) {
    Ranges blocks = new Ranges(to - from);
    int next = from;
    while (next < to) {
      int first = next;
      int size = 0;
      for (; next < to && size < WINDOW; next++) {
        long position = ranges.positions[next];
        long length = ranges.lengths[next];
        if (length != 0) {
          checkRange(position, length);
          long start = checksums.startOf(checksums.blockOf(position));
          long end = checksums.startOf(checksums.blockOf(position + length - 1) + 1);
          blocks.set(next - from, start, Math.toIntExact(end - start), size);
          size = Math.toIntExact(size + end - start);
        }
      }
      byte[] fetched = new byte[size];
      file.readAll(blocks, first - from, next - from, fetched);
      for (int i = first; i < next; i++) {
        if (ranges.lengths[i] != 0) {
          long start = blocks.positions[i - from];
          int at = blocks.targets[i - from];
          verifyAll(start, blocks.lengths[i - from], fetched, at);
          int skipped = (int) (ranges.positions[i] - start);
          System.arraycopy(
              fetched, at + skipped, target, ranges.targets[i], (int) ranges.lengths[i]);
        }
      }
    }
  }

  @Override
  public void close() {
    file.close();
  }

  private void verifyAll(long start, long length, byte[] fetched, int at) {
    for (long done = 0; done < length; done += 1L << checksums.blockBits()) {
      checksums.verify(checksums.blockOf(start + done), fetched, at + (int) done, name());
    }
  }
}
