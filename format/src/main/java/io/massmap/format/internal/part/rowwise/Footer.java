package io.massmap.format.internal.part.rowwise;

import io.massmap.format.DamagedFileException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.Words;
import io.massmap.format.internal.index.PerfectHash;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/**
 * The fixed-size end of a tail, which says where everything else in the tail is. Its last twelve
 * bytes, the version and the magic, will stay in place in every version.
 *
 * @param digest the SHA-256 of every byte before the footer, in hex
 */
record Footer(
    IndexShape index,
    boolean singleEntrySpans,
    long slotsOffset,
    long checksumsOffset,
    int blockBits,
    String digest) {

  /** Stands at both ends of the tail, so that a cut tail is not taken for no tail. */
  static final byte[] MAGIC = "MMAPTAIL".getBytes(StandardCharsets.US_ASCII);

  static final int SIZE = 89;

  private static final int VERSION = 1;
  private static final int DIGEST_SIZE = 32;
  private static final int CHECKED_SIZE = SIZE - 2 * Integer.BYTES - MAGIC.length;

  /** Returns the footer, or nothing if the file does not end in one. */
  static Optional<Footer> read(Bytes bytes) {
    if (bytes.length() < SIZE) {
      return Optional.empty();
    }
    byte[] raw = new byte[SIZE];
    bytes.read(bytes.length() - SIZE, raw, 0, SIZE);
    if (!Arrays.equals(raw, SIZE - MAGIC.length, SIZE, MAGIC, 0, MAGIC.length)) {
      return Optional.empty();
    }
    int version = Words.getInt(raw, CHECKED_SIZE + Integer.BYTES);
    if (version != VERSION) {
      if (Header.read(bytes).metadataEnd() + MAGIC.length == bytes.length()) {
        // This is the magic that opens the tail, so what stands before it is no version.
        return Optional.empty();
      }
      throw UnsupportedFormatException.ofVersion(bytes.name(), version, VERSION);
    }
    if (Words.getInt(raw, CHECKED_SIZE) != BlockChecksums.crc(raw, 0, CHECKED_SIZE)) {
      throw new DamagedFileException(bytes.name(), "its footer fails its checksum");
    }
    Footer footer = parse(ByteBuffer.wrap(raw).order(ByteOrder.LITTLE_ENDIAN));
    if (!footer.fits(bytes.length())) {
      throw new DamagedFileException(bytes.name(), "its footer describes a file of another size");
    }
    return Optional.of(footer);
  }

  private static Footer parse(ByteBuffer in) {
    IndexShape index =
        new IndexShape(
            new PerfectHash(in.getLong(), in.getInt(), in.getInt(), in.getInt()),
            in.get(),
            in.get(),
            in.get());
    boolean singleEntrySpans = in.get() != 0;
    long slotsOffset = in.getLong();
    long checksumsOffset = in.getLong();
    int blockBits = in.get();
    byte[] rawDigest = new byte[DIGEST_SIZE];
    in.get(rawDigest);
    String digest = HexFormat.of().formatHex(rawDigest);
    return new Footer(index, singleEntrySpans, slotsOffset, checksumsOffset, blockBits, digest);
  }

  private boolean fits(long fileLength) {
    return blockBits >= BuildOptions.MIN_BLOCK_BITS
        && blockBits <= BuildOptions.MAX_BLOCK_BITS
        && index.hash().isValid()
        && Math.min(index.offsetBits(), index.lengthBits()) > 0
        && index.slotBytes() <= Long.BYTES
        && index.offsetBits() + index.lengthBits() < 8 * index.slotBytes()
        && Math.max(index.hash().slots(), index.hash().groups()) < fileLength
        && slotsOffset > 0
        && slotsOffset < checksumsOffset
        && checksumsOffset < fileLength
        && longSpansOffset() + Long.BYTES <= checksumsOffset
        && checksumsSize() <= Integer.MAX_VALUE
        && checksumsOffset + checksumsSize() + SIZE == fileLength;
  }

  long pilotsOffset() {
    return slotsOffset + index.slotsSize();
  }

  long longSpansOffset() {
    return pilotsOffset() + index.pilotsSize();
  }

  /** Reads the checksums, which cover everything before them. Resident ones stay in place. */
  BlockChecksums readChecksums(Bytes file) {
    return new BlockChecksums(
        checksumsOffset, blockBits, file.slice(checksumsOffset, (int) checksumsSize()));
  }

  private long checksumsSize() {
    return BlockChecksums.tableSize(checksumsOffset, blockBits);
  }

  byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate(SIZE).order(ByteOrder.LITTLE_ENDIAN);
    out.putLong(index.hash().seed())
        .putInt(index.hash().shards())
        .putInt(index.hash().groupsPerShard())
        .putInt(index.hash().slotsPerShard())
        .put((byte) index.offsetBits())
        .put((byte) index.lengthBits())
        .put((byte) index.slotBytes())
        .put((byte) (singleEntrySpans ? 1 : 0))
        .putLong(slotsOffset)
        .putLong(checksumsOffset)
        .put((byte) blockBits)
        .put(HexFormat.of().parseHex(digest));
    return out.putInt(BlockChecksums.crc(out.array(), 0, CHECKED_SIZE))
        .putInt(VERSION)
        .put(MAGIC)
        .array();
  }
}
