package io.massmap.format.internal.table;

import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.MassMapBuilder;
import io.massmap.format.internal.store.Folder;

/** Where a job that rewrites files runs. */
public interface Workplace {
  Folder folder();

  PartOpener files();

  /** Returns a builder that keeps to this place's memory and spills to its disk. */
  MassMapBuilder newBuilder(BuildOptions options);
}
