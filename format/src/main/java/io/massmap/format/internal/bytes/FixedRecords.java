package io.massmap.format.internal.bytes;

import java.nio.ByteBuffer;

/** Records of one size that lie side by side in a file. Safe to share between threads. */
public final class FixedRecords {
  private final Bytes bytes;
  private final long first;
  private final int size;

  /** At least a word of the file must follow the records, since they are read in whole words. */
  public FixedRecords(Bytes bytes, long first, long count, int size) {
    bytes.checkRange(first, count * size + Long.BYTES);
    this.bytes = bytes;
    this.first = first;
    this.size = size;
  }

  /** Copies the records in {@code [from, to)} to the start of {@code target}. */
  public void read(int from, int to, byte[] target) {
    bytes.read(positionOf(from), target, 0, (to - from) * size);
  }

  /** Copies the wanted bytes of some records. The other bytes of each copy may hold anything. */
  public void gather(Gather gather, byte[] target) {
    if (gather.from == gather.to) {
      return;
    }
    if (bytes instanceof VerifiedOnce verified) {
      for (int i = gather.from; !verified.isAllVerified() && i < gather.to; i++) {
        verified.require(positionOf(gather.numbers[i]), size);
      }
      gather(verified.file(), gather, target);
    } else if (bytes instanceof ResidentBytes resident) {
      gather(resident, gather, target);
    } else {
      Ranges ranges = new Ranges(gather.to - gather.from);
      for (int i = gather.from; i < gather.to; i++) {
        ranges.set(i - gather.from, positionOf(gather.numbers[i]), size, gather.startOf(i));
      }
      bytes.readAll(ranges, 0, gather.to - gather.from, target);
    }
  }

  private void gather(ResidentBytes file, Gather gather, byte[] target) {
    ByteBuffer whole = file.asOneBuffer();
    if (whole != null && UncheckedMemory.canRead(whole)) {
      UncheckedMemory.gather(whole, first, size, gather, target);
      return;
    }
    for (int from = gather.from; from < gather.to; from += Gather.STRIDE) {
      int to = Math.min(from + Gather.STRIDE, gather.to);
      for (int word : gather.words) {
        for (int i = from; i < to; i++) {
          Words.putLong(
              target, gather.startOf(i) + word, file.getLong(positionOf(gather.numbers[i]) + word));
        }
      }
    }
  }

  private long positionOf(int record) {
    return first + (long) record * size;
  }
}
