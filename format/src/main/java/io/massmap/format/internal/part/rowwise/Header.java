package io.massmap.format.internal.part.rowwise;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The first 24 bytes of a file: the magic, and where the metadata lies. */
record Header(long metadataOffset, long metadataLength) {
  static final int SIZE = 24;

  private static final byte[] MAGIC = "MASSMAP!".getBytes(StandardCharsets.US_ASCII);

  static boolean isAtStartOf(Bytes bytes) {
    return hasMagic(bytes.slice(0, (int) Math.min(SIZE, bytes.length())));
  }

  private static boolean hasMagic(ByteBuffer start) {
    return start.limit() == SIZE && start.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC));
  }

  static Header read(Bytes bytes) {
    ByteBuffer fields = bytes.slice(0, (int) Math.min(SIZE, bytes.length()));
    if (!hasMagic(fields)) {
      throw new DamagedFileException(
          bytes.name(),
          "it does not start with a massmap header (if it has another format, such as CSV, export it first)");
    }
    fields.order(ByteOrder.BIG_ENDIAN).position(MAGIC.length);
    Header header = new Header(fields.getLong(), fields.getLong());
    bytes.checkRange(header.metadataOffset, header.metadataLength);
    return header;
  }

  long metadataEnd() {
    return metadataOffset + metadataLength;
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(SIZE)
        .put(MAGIC)
        .putLong(metadataOffset)
        .putLong(metadataLength)
        .array();
  }
}
