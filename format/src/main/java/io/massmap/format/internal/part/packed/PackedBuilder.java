package io.massmap.format.internal.part.packed;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.bytes.BlockChecksums;
import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.UniqueKeyCursor;
import io.massmap.format.internal.part.WrittenFile;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Builds a file of the packed layout. The same entries, in any order, give the same file. */
public final class PackedBuilder extends PartBuilder {
  /** Leaves room for the unused slots among 2^31. */
  private static final long MAX_ROWS = 2_000_000_000;

  /** A pointer reaches 64 GiB, and symbols can at worst double a value. */
  private static final long MAX_BYTES = 32L << 30;

  private final Schema schema;
  private final Duplicates duplicates;
  private final SortSpace space;

  /** A third of the memory is left for the shard that is being written. */
  public PackedBuilder(
      Schema schema, KeyHasher hasher, int part, Duplicates duplicates, SortSpace space) {
    super(hasher, part, space, 2);
    this.schema = schema;
    this.duplicates = duplicates;
    this.space = space;
  }

  @Override
  public WrittenFile writeTo(OutputStream target) throws IOException {
    if (count() > MAX_ROWS || roughSize() > MAX_BYTES) {
      throw new InvalidInputException(
          "a packed part",
          "it has %d rows of %d bytes, over the limit of %d rows or %d GiB; raise the option parts"
              .formatted(count(), roughSize(), MAX_ROWS, MAX_BYTES >> 30));
    }
    SignatureOrder order = new SignatureOrder(sumOfHashes(), duplicates instanceof Duplicates.Keep);
    sorter.sort(order);
    Survey survey = new Survey(schema, order, count());
    survey.read(entries());
    PerfectHash hash = survey.hash();
    RowFormat format = survey.chooseFormat();

    int blockBits = BlockChecksums.DEFAULT_BLOCK_BITS;
    ChecksummedOutput out = new ChecksummedOutput(target, blockBits, roughSize());
    out.write(Arrays.copyOf(PackedFooter.MAGIC, PackedFooter.HEADER_SIZE));
    long overflowLength;
    try (SlotWriter slots = new SlotWriter(survey, hash, format, space, out)) {
      overflowLength = slots.write(entries());
    }
    PackedMetadata metadata =
        new PackedMetadata(
            survey.rows,
            hash,
            (int) survey.extraSlots,
            survey.hasCollisions,
            overflowLength,
            format);
    long metadataOffset = out.position();
    out.write(metadata.toBytes());
    long checksumsOffset = out.position();
    out.writeUnchecked(out.finishBlocks());
    PackedFooter footer =
        new PackedFooter(metadataOffset, checksumsOffset, blockBits, out.finishDigest());
    target.write(footer.toBytes());
    return new WrittenFile(
        out.position() + PackedFooter.SIZE, survey.rows, metadata.slots(), footer.digest());
  }

  private RecordCursor entries() throws IOException {
    return duplicates instanceof Duplicates.Keep
        ? sorter.cursor()
        : new UniqueKeyCursor(sorter.cursor(), duplicates);
  }
}
