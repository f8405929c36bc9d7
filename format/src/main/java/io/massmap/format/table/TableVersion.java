package io.massmap.format.table;

import java.io.Serializable;
import java.time.Instant;

/** One version of a table of any kind: what a manifest holds. */
public sealed interface TableVersion extends Serializable permits Manifest, VectorManifest {
  /** Counts commits, from 1. */
  long version();

  Instant committedAt();

  /** The name of the source that reads this kind of table. */
  String kind();
}
