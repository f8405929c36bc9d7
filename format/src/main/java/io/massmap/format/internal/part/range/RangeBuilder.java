package io.massmap.format.internal.part.range;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.part.UniqueKeyCursor;
import io.massmap.format.internal.part.WrittenFile;
import io.massmap.format.internal.part.packed.PackedOutput;
import io.massmap.format.internal.part.packed.RowFormat;
import io.massmap.format.internal.part.packed.RowWriter;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.SortRecord;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/** Builds a file of a range table. The same entries, in any order, give the same file. */
public final class RangeBuilder extends PartBuilder {
  private final Schema schema;
  private final Duplicates duplicates;
  private final SortSpace space;
  private final RowWriter rows;
  private final Intervals batch;

  /** The greatest value of the last range column. */
  private final Bounds reach;

  private boolean isOpen;
  private boolean hasCollisions;
  private int rowCount;

  /** Receives a full batch of entries, and decodes it. */
  private interface Step {
    void run() throws IOException;
  }

  /** Bounds that are bytes leave two thirds of the memory to their dictionary. */
  public RangeBuilder(
      Schema schema, RangeAddresser addresser, int part, Duplicates duplicates, SortSpace space) {
    super(addresser, part, space, schema.rangeType().isNumber() ? 2 : 1);
    this.schema = schema;
    this.duplicates = duplicates;
    this.space = space;
    this.rows = new RowWriter(schema);
    this.batch = new Intervals(rows.batch.rows);
    this.reach = new Bounds(batch.startColumn.type, 1);
    reach.setLeast(0);
  }

  @Override
  public WrittenFile writeTo(OutputStream target) throws IOException {
    PackedOutput.checkLimits(this);
    StartOrder order = new StartOrder(schema, sumOfHashes());
    sorter.sort(order);
    try (RangeIndexWriter index = new RangeIndexWriter(schema, count(), space);
        SpillBuffer overflow = new SpillBuffer(space)) {
      pass(
          order,
          () -> {
            rows.observe();
            batch.refresh();
            noteReach();
            index.observe(batch);
          });
      if (index.needsRanks()) {
        pass(
            order,
            () -> {
              rows.batch.decode();
              index.observeRanks(batch);
            });
      }
      index.choose(order.seed);
      RowFormat format = rows.chooseFormat(1, 0);
      PackedOutput out = new PackedOutput(target, roughSize());
      pass(
          order,
          () -> {
            writeRows(format, overflow, out.areas);
            batch.refresh();
            index.write(batch);
          });
      overflow.copyTo(out.areas);
      Map<String, Object> metadata = new LinkedHashMap<>();
      metadata.put("rows", rowCount);
      metadata.put("overflowLength", overflow.size());
      format.describe(metadata);
      index.finish(out.areas, hasCollisions, metadata);
      return out.finish(PlainValues.encode(metadata), rowCount, rowCount)
          .reaching(new RangeExtent(reach.toHex(0), isOpen));
    }
  }

  private void pass(StartOrder order, Step step) throws IOException {
    RecordCursor entries =
        duplicates instanceof Duplicates.Keep
            ? sorter.cursor()
            : new UniqueKeyCursor(sorter.cursor(), duplicates, order::isSameRow);
    SortRecord firstOfHash = new SortRecord();
    for (rowCount = 0; entries.next(); rowCount++) {
      boolean startsKey = rowCount == 0 || entries.hash() != firstOfHash.hash();
      if (startsKey) {
        firstOfHash.copyFrom(entries);
      } else {
        hasCollisions |= !order.haveSameHashedFields(firstOfHash, entries);
      }
      batch.startsKey[rows.batch.size()] = startsKey;
      batch.signatures[rows.batch.size()] = order.signature(entries);
      if (rows.batch.add(entries, 0)) {
        step.run();
      }
    }
    step.run();
  }

  private void noteReach() {
    for (int row = 0; row < batch.size(); row++) {
      isOpen |= batch.endColumn.nulls[row];
      if (batch.ends.compare(row, reach, 0) > 0) {
        reach.clear();
        reach.copy(0, batch.ends, row);
      }
    }
  }

  private void writeRows(RowFormat format, SpillBuffer overflow, ChecksummedOutput out)
      throws IOException {
    byte[] encoded = rows.encode(format, overflow);
    for (int row = 0; row < batch.size(); row++) {
      format.count().put(encoded, row * format.size(), 1);
    }
    out.write(encoded, 0, batch.size() * format.size());
  }
}
