package io.massmap.format.internal.part.packed;

import io.massmap.format.DamagedFileException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.json.JsonObject;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.PlainValues;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Function;

/**
 * The fixed-size end of a file. Its last twelve bytes, the version and the magic, will stay in
 * place in every version.
 *
 * @param digest the SHA-256 of every byte before the footer, in hex
 */
public record PackedFooter(
    long metadataOffset, long checksumsOffset, int blockBits, String digest) {
  static final byte[] MAGIC = "MMPACKED".getBytes(StandardCharsets.US_ASCII);

  /** The magic and zeros, so that the rows start on a cache line. */
  public static final int HEADER_SIZE = 64;

  static final int SIZE = 65;

  private static final int VERSION = 1;
  private static final int DIGEST_SIZE = 32;
  private static final int CHECKED_SIZE = SIZE - 2 * Integer.BYTES - MAGIC.length;
  private static final int MIN_BLOCK_BITS = 4;
  private static final int MAX_BLOCK_BITS = 24;
  private static final int MAX_METADATA_SIZE = 64 << 20;

  public static PackedFooter read(Bytes file) {
    byte[] raw = new byte[SIZE];
    if (file.length() >= SIZE) {
      file.read(file.length() - SIZE, raw, 0, SIZE);
    }
    if (!Arrays.equals(raw, SIZE - MAGIC.length, SIZE, MAGIC, 0, MAGIC.length)) {
      throw new DamagedFileException(file.name(), "it has no footer, so it may be truncated");
    }
    int version = Words.getInt(raw, CHECKED_SIZE + Integer.BYTES);
    if (version != VERSION) {
      throw UnsupportedFormatException.ofVersion(file.name(), version, VERSION);
    }
    if (Words.getInt(raw, CHECKED_SIZE) != BlockChecksums.crc(raw, 0, CHECKED_SIZE)) {
      throw new DamagedFileException(file.name(), "its footer fails its checksum");
    }
    PackedFooter footer =
        new PackedFooter(
            Words.getLong(raw, 0),
            Words.getLong(raw, Long.BYTES),
            raw[2 * Long.BYTES],
            HexFormat.of().formatHex(raw, CHECKED_SIZE - DIGEST_SIZE, CHECKED_SIZE));
    if (!footer.fits(file.length())) {
      throw new DamagedFileException(file.name(), "its footer describes a file of another size");
    }
    return footer;
  }

  /**
   * Reads the metadata from a file's verified bytes.
   *
   * @param parser throws {@link IllegalArgumentException} at what describes no file
   */
  public <T> T readMetadata(Bytes file, Function<JsonObject, T> parser) {
    byte[] encoded = new byte[(int) (checksumsOffset - metadataOffset)];
    file.read(metadataOffset, encoded, 0, encoded.length);
    try {
      return parser.apply(new JsonObject(PlainValues.decode(encoded)));
    } catch (IllegalArgumentException | MessagePackException e) {
      throw new DamagedFileException(
          file.name(), "its metadata cannot be read (" + e.getMessage() + ")", e);
    }
  }

  /** Reads the checksums, which cover everything before them. Resident ones stay in place. */
  public BlockChecksums readChecksums(Bytes file) {
    return new BlockChecksums(
        checksumsOffset, blockBits, file.slice(checksumsOffset, (int) checksumsSize()));
  }

  byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(SIZE).order(ByteOrder.LITTLE_ENDIAN);
    out.putLong(metadataOffset)
        .putLong(checksumsOffset)
        .put((byte) blockBits)
        .put(HexFormat.of().parseHex(digest));
    return out.putInt(BlockChecksums.crc(out.array(), 0, CHECKED_SIZE))
        .putInt(VERSION)
        .put(MAGIC)
        .array();
  }

  private boolean fits(long fileLength) {
    return blockBits >= MIN_BLOCK_BITS
        && blockBits <= MAX_BLOCK_BITS
        && metadataOffset >= HEADER_SIZE
        && metadataOffset < checksumsOffset
        && checksumsOffset < fileLength
        && checksumsOffset - metadataOffset <= MAX_METADATA_SIZE
        && checksumsSize() <= Integer.MAX_VALUE
        && checksumsOffset + checksumsSize() + SIZE == fileLength;
  }

  private long checksumsSize() {
    return BlockChecksums.tableSize(checksumsOffset, blockBits);
  }
}
