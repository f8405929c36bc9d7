package io.massmap.format.internal.sort;

import java.io.IOException;

/** A view that steps through records. Each is valid until the next step. */
public abstract class RecordCursor extends SortRecord {
  /** Moves to the next record, and returns false if there is none. */
  public abstract boolean next() throws IOException;
}
