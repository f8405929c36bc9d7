package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.schema.RowBatch;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds rows in a table's files of this layout. */
public final class RowwiseLookup extends DecodedEntries implements PartLookup {
  private final Lookup lookup;
  private Probes probes = new Probes();

  /**
   * {@code files} gives files by their numbers, and {@code table} is the table's name in errors.
   */
  public RowwiseLookup(
      int count,
      IntFunction<@Nullable Part> files,
      FileSchemas written,
      RowBatch rows,
      String table) {
    this(new Lookup(count, number -> (MassMap) files.apply(number)), written, rows, table);
  }

  private RowwiseLookup(Lookup lookup, FileSchemas written, RowBatch rows, String table) {
    super(lookup, rows, written, table);
    this.lookup = lookup;
  }

  @Override
  public void start(Probes batch) {
    probes = batch;
    lookup.start(batch);
  }

  @Override
  public void skipRestOf(int probe) {
    lookup.skipRestOf(probe);
  }

  @Override
  int fileOf(int keyNumber) {
    return probes.files[keyNumber];
  }
}
