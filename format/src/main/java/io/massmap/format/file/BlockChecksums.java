package io.massmap.format.file;

import io.massmap.format.DamagedFileException;
import io.massmap.format.bytes.Bytes;
import java.util.zip.CRC32C;

/** The part of a file that block checksums cover. No read returns a byte that has not passed. */
abstract class BlockChecksums implements Bytes {
  final int blockBits;
  private final Bytes file;
  private final long length;

  BlockChecksums(Bytes file, Footer footer) {
    this.file = file;
    this.blockBits = footer.blockBits();
    this.length = footer.checksumsOffset();
  }

  static int crc(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }

  @Override
  public final String name() {
    return file.name();
  }

  @Override
  public final long length() {
    return length;
  }

  @Override
  public final void close() {
    file.close();
  }

  final int blockOf(long position) {
    return (int) (position >>> blockBits);
  }

  /** Where a block starts. The last block may be short, so the one after it starts at the end. */
  final long startOf(int block) {
    return Math.min((long) block << blockBits, length);
  }

  final long checksumPosition(int block) {
    return length + (long) Integer.BYTES * block;
  }

  /** Checks a copy of a block against its stored checksum. */
  final void verify(int block, byte[] copy, int offset, int stored) {
    long start = startOf(block);
    long end = startOf(block + 1);
    if (crc(copy, offset, (int) (end - start)) != stored) {
      throw new DamagedFileException(
          name(), "block %d (bytes %d to %d) fails its checksum".formatted(block, start, end));
    }
  }
}
