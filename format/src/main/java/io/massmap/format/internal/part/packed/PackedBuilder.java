package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.Addresser;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.UniqueKeyCursor;
import io.massmap.format.internal.part.WrittenFile;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.io.OutputStream;

/** Builds a file of the packed layout. The same entries, in any order, give the same file. */
public final class PackedBuilder extends PartBuilder {

  private final Schema schema;
  private final Duplicates duplicates;
  private final SortSpace space;

  /** A third of the memory is left for the shard that is being written. */
  public PackedBuilder(
      Schema schema, KeyHasher hasher, int part, Duplicates duplicates, SortSpace space) {
    super(Addresser.of(hasher), part, space, 2);
    this.schema = schema;
    this.duplicates = duplicates;
    this.space = space;
  }

  @Override
  public WrittenFile writeTo(OutputStream target) throws IOException {
    PackedOutput.checkLimits(this);
    SignatureOrder order = new SignatureOrder(sumOfHashes(), duplicates instanceof Duplicates.Keep);
    sorter.sort(order);
    FirstPass firstPass = new FirstPass(schema, order, count());
    firstPass.read(entries());
    PerfectHash hash = firstPass.hash();
    RowFormat format = firstPass.chooseFormat();

    PackedOutput out = new PackedOutput(target, roughSize());
    long overflowLength;
    try (SlotWriter slots = new SlotWriter(firstPass.writer, hash, format, space, out.areas)) {
      overflowLength = slots.write(entries());
    }
    PackedMetadata metadata =
        new PackedMetadata(
            firstPass.rows,
            hash,
            (int) firstPass.extraSlots,
            firstPass.hasCollisions,
            overflowLength,
            format);
    return out.finish(metadata.toBytes(), firstPass.rows, metadata.slots());
  }

  private RecordCursor entries() throws IOException {
    return duplicates instanceof Duplicates.Keep
        ? sorter.cursor()
        : new UniqueKeyCursor(sorter.cursor(), duplicates);
  }
}
