package io.massmap.format.internal.table;

import java.util.Locale;

/** The kind of operation that made a version. */
public enum Operation {
  CREATE(true),
  APPEND(true),
  OVERWRITE(true),
  DELETE(true),
  UPDATE(true),
  MERGE(true),
  SYNC(true),
  /** A change of columns. */
  ALTER(true),
  ROLLBACK(true),
  CLONE(true),
  COMPACT(false),
  PROPERTIES(false),
  TAG(false),
  EXPIRE(false);

  final boolean changesRows;

  Operation(boolean changesRows) {
    this.changesRows = changesRows;
  }

  /** The name in manifests. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
