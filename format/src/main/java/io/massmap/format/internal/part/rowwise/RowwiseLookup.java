package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.Probes;
import io.massmap.format.internal.schema.RowBatch;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds rows in a table's files of this layout. */
public final class RowwiseLookup extends DecodedEntries implements PartLookup {
  private final Lookup lookup;

  /** Takes files by their numbers, and what an error is to call their table. */
  public RowwiseLookup(int count, IntFunction<@Nullable Part> files, RowBatch rows, String table) {
    this(new Lookup(count, number -> (MassMap) files.apply(number)), rows, table);
  }

  private RowwiseLookup(Lookup lookup, RowBatch rows, String table) {
    super(lookup, rows, table);
    this.lookup = lookup;
  }

  @Override
  public void start(Probes probes) {
    lookup.start(probes);
  }

  @Override
  public void skipRestOf(int probe) {
    lookup.skipRestOf(probe);
  }
}
