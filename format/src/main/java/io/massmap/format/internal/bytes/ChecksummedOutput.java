package io.massmap.format.internal.bytes;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;

/** Buffers a file on its way out, computing its block checksums and its digest. */
public final class ChecksummedOutput {

  private final OutputStream target;
  private final int blockSize;
  private final byte[] buffer;
  private final MessageDigest digest = Sha256.newDigest();
  private final ByteArrayOutputStream checksums = new ByteArrayOutputStream();
  private long flushed;
  private int used;

  public ChecksummedOutput(OutputStream target, int blockBits, long roughSize) {
    this.target = target;
    this.blockSize = 1 << blockBits;
    long wanted = Math.min(Bytes.STREAM_BUFFER_SIZE, 2 * Long.highestOneBit(roughSize));
    this.buffer = new byte[(int) Math.max(blockSize, wanted)];
  }

  public long position() {
    return flushed + used;
  }

  public void write(byte value) throws IOException {
    buffer[used++] = value;
    if (used == buffer.length) {
      flush();
    }
  }

  public void write(byte[] bytes) throws IOException {
    write(bytes, 0, bytes.length);
  }

  public void write(byte[] bytes, int offset, int length) throws IOException {
    int done = 0;
    while (done < length) {
      int step = Math.min(length - done, buffer.length - used);
      System.arraycopy(bytes, offset + done, buffer, used, step);
      used += step;
      done += step;
      if (used == buffer.length) {
        flush();
      }
    }
  }

  /** Ends the checksummed bytes, and returns the table of their checksums. */
  public byte[] finishBlocks() throws IOException {
    flush();
    return checksums.toByteArray();
  }

  /** After {@link #finishBlocks}, writes bytes that only the digest covers. */
  public void writeUnchecked(byte[] bytes) throws IOException {
    emit(bytes, bytes.length);
  }

  /** Returns the digest of all that was written, in hex. */
  public String finishDigest() {
    return Sha256.hex(digest);
  }

  private void flush() throws IOException {
    byte[] checksum = new byte[Integer.BYTES];
    for (int at = 0; at < used; at += blockSize) {
      Words.putInt(checksum, 0, BlockChecksums.crc(buffer, at, Math.min(blockSize, used - at)));
      checksums.writeBytes(checksum);
    }
    emit(buffer, used);
    used = 0;
  }

  private void emit(byte[] bytes, int length) throws IOException {
    digest.update(bytes, 0, length);
    target.write(bytes, 0, length);
    flushed += length;
  }
}
