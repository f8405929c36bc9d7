package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds rows in a table's files of this layout. A probe's hash gives one slot, and nearly always
 * that is all. Only a batch that meets rows with a shared hash goes on to read their {@link
 * Chains}.
 */
public final class PackedLookup implements PartLookup {
  private final RowBatch rows;
  private final CandidateRows slots;
  private final Supplier<CandidateRows> newCandidates;
  private final Chains chains;
  private @Nullable CandidateRows chained;

  /** {@code parts} gives files by their numbers, as {@link GroupFiles} describes. */
  public PackedLookup(int count, IntFunction<@Nullable Part> parts, RowBatch rows) {
    List<Field> key = rows.schema().key();
    ColumnValues[] keyColumns = new RowBatch(rows.schema(), key, rows.capacity()).columns(key);
    ColumnValues[] valueColumns = rows.columns(rows.fields());
    @Nullable SlotReader[] readers = new SlotReader[count];
    GroupFiles<SlotReader> files =
        new GroupFiles<>(
            count,
            number -> {
              PackedPart part = (PackedPart) parts.apply(number);
              SlotReader earlier = readers[number];
              if (part != null && (earlier == null || !earlier.part.equals(part))) {
                readers[number] =
                    new SlotReader(
                        part,
                        new Projection(part.area(), key, keyColumns),
                        new Projection(part.area(), rows.fields(), valueColumns));
              }
              return readers[number];
            },
            reader -> reader.part.isResident());
    this.rows = rows;
    this.newCandidates = () -> new CandidateRows(files, count, keyColumns, rows);
    this.slots = newCandidates.get();
    this.chains = new Chains(rows.capacity());
  }

  @Override
  public void start(Probes batch) {
    slots.start(batch, false);
    chains.clear();
    if (chained != null) {
      chained.start(chains.rows, true);
    }
  }

  @Override
  public boolean next() {
    while (chained == null || !nextOfChains(chained)) {
      if (!slots.matchNext()) {
        return false;
      }
      if (slots.hasChains()) {
        slots.describeTo(chains);
        chained = Objects.requireNonNullElseGet(chained, newCandidates);
      } else if (slots.decodeMatches()) {
        break;
      }
    }
    return true;
  }

  @Override
  public void skipRestOf(int probe) {
    chains.skipRestOf(probe);
  }

  @Override
  public long bytesRead() {
    return slots.bytesRead() + (chained == null ? 0 : chained.bytesRead());
  }

  private boolean nextOfChains(CandidateRows candidates) {
    while (true) {
      if (!candidates.matchNext()) {
        chains.fill();
        candidates.start(chains.rows, true);
        if (chains.rows.size == 0) {
          return false;
        }
      } else if (candidates.decodeMatches()) {
        for (int row = 0; row < rows.size(); row++) {
          rows.keyNumbers[row] = chains.probeNumbers[rows.keyNumbers[row]];
        }
        return true;
      }
    }
  }
}
