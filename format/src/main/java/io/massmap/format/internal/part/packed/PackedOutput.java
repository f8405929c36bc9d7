package io.massmap.format.internal.part.packed;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.WrittenFile;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Writes what every file with packed rows has around its areas. */
public final class PackedOutput {
  /** Leaves room for the unused slots among 2^31. */
  private static final long MAX_ROWS = 2_000_000_000;

  /** A pointer reaches 64 GiB, and symbols can at worst double a value. */
  private static final long MAX_BYTES = 32L << 30;

  /** The output for the areas, of which the rows come first. */
  public final ChecksummedOutput areas;

  private final OutputStream target;

  /** Writes the header. */
  public PackedOutput(OutputStream target, long roughSize) throws IOException {
    this.target = target;
    this.areas = new ChecksummedOutput(target, BlockChecksums.DEFAULT_BLOCK_BITS, roughSize);
    areas.write(Arrays.copyOf(PackedFooter.MAGIC, PackedFooter.HEADER_SIZE));
  }

  /** Refuses entries that are too many or too large for one file. */
  public static void checkLimits(PartBuilder entries) {
    if (entries.count() > MAX_ROWS || entries.roughSize() > MAX_BYTES) {
      throw new InvalidInputException(
          "a packed part",
          "it has %d rows of %d bytes, over the limit of %d rows or %d GiB; raise the option parts"
              .formatted(entries.count(), entries.roughSize(), MAX_ROWS, MAX_BYTES >> 30));
    }
  }

  /** Writes the metadata, the checksums and the footer. */
  public WrittenFile finish(byte[] metadata, long rows, int slots) throws IOException {
    long metadataOffset = areas.position();
    areas.write(metadata);
    long checksumsOffset = areas.position();
    areas.writeUnchecked(areas.finishBlocks());
    PackedFooter footer =
        new PackedFooter(
            metadataOffset,
            checksumsOffset,
            BlockChecksums.DEFAULT_BLOCK_BITS,
            areas.finishDigest());
    target.write(footer.toBytes());
    return new WrittenFile(areas.position() + PackedFooter.SIZE, rows, slots, footer.digest());
  }
}
