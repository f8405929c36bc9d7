package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.column.ColumnValues;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Reads the rows in given slots of some files, and keeps those that have their probes' keys. A
 * probe holds its slot in place of a hash.
 */
public final class RowFetcher implements RowStream {
  private final CandidateRows candidates;

  /** {@code parts} gives files by their numbers, as {@link GroupFiles} describes. None is empty. */
  public RowFetcher(int count, IntFunction<Part> parts, RowBatch rows) {
    List<Field> key = rows.schema().hashed();
    ColumnValues[] keyColumns = new RowBatch(rows.schema(), key, rows.capacity()).columns(key);
    ColumnValues[] valueColumns = rows.columns(rows.fields());
    GroupFiles<RowReader> files =
        new GroupFiles<>(
            count,
            number -> {
              RowArea area = ((PackedFile) parts.apply(number)).area();
              return new RowReader(
                  area,
                  new Projection(area, key, keyColumns),
                  new Projection(area, rows.fields(), valueColumns));
            },
            reader -> reader.area.bytes.isResident());
    this.candidates = new CandidateRows(files, count, keyColumns, rows);
  }

  /** Begins a batch, which must not change until its last row has been taken. */
  public void start(Probes slots) {
    candidates.start(slots, true);
  }

  @Override
  public boolean next() {
    while (candidates.matchNext()) {
      if (candidates.decodeMatches()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long bytesRead() {
    return candidates.bytesRead();
  }
}
