package io.massmap.format.internal.odht;

import io.massmap.format.DamagedFileException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Bytes;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * The first 32 bytes of a file, from which the place of everything else follows.
 *
 * @param loadFactor in 65,535ths
 */
public record OdhtHeader(int keyWidth, int valueWidth, long entries, long slots, int loadFactor)
    implements Serializable {
  public static final int MAX_WIDTH = 255;
  static final int SIZE = 32;

  private static final byte[] MAGIC = "ODHT".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 2;
  private static final long MAX_SLOTS = 1L << 32;

  public static boolean isAtStartOf(Bytes file) {
    return file.length() >= SIZE && file.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC));
  }

  static OdhtHeader read(Bytes file) {
    if (!isAtStartOf(file)) {
      throw new DamagedFileException(
          file.name(),
          "it does not start with an odht header (if it has another format, such as CSV, export it first)");
    }
    ByteBuffer in = file.slice(0, SIZE);
    int version = Integer.reverseBytes(in.getInt(24));
    if (version != VERSION) {
      throw UnsupportedFormatException.ofVersion(file.name(), version, VERSION);
    }
    OdhtHeader header =
        new OdhtHeader(
            in.get(5) & 0xff, in.get(6) & 0xff, in.getLong(8), in.getLong(16), in.getChar(28));
    long slots = header.slots;
    if (in.get(4) != 1
        || in.get(7) != SIZE
        || header.keyWidth == 0
        || Long.bitCount(slots) != 1
        || slots < ControlBytes.GROUP
        || slots > MAX_SLOTS
        || Long.compareUnsigned(header.entries, slots) > 0) {
      throw new DamagedFileException(file.name(), "its header is not valid: " + header);
    }
    if (header.fileSize() != file.length()) {
      throw new DamagedFileException(
          file.name(),
          "it has %d bytes, but 32 + %d slots x (key %d + value %d + 1) + 16 = %d"
              .formatted(
                  file.length(), slots, header.keyWidth, header.valueWidth, header.fileSize()));
    }
    return header;
  }

  /** The width of a key and its value. */
  public int entryWidth() {
    return keyWidth + valueWidth;
  }

  public long fileSize() {
    return controlPosition(slots + ControlBytes.GROUP);
  }

  long entryPosition(long slot) {
    return SIZE + slot * entryWidth();
  }

  long controlPosition(long slot) {
    return entryPosition(slots) + slot;
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(SIZE)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MAGIC)
        .put(new byte[] {1, (byte) keyWidth, (byte) valueWidth, SIZE})
        .putLong(entries)
        .putLong(slots)
        .putInt(Integer.reverseBytes(VERSION))
        .putChar((char) loadFactor)
        .array();
  }
}
