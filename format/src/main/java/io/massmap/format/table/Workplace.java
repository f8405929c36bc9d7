package io.massmap.format.table;

import io.massmap.format.file.BuildOptions;
import io.massmap.format.file.MassMapBuilder;
import io.massmap.format.store.Folder;

/** Where a job that rewrites files runs. */
public interface Workplace {
  Folder folder();

  PartOpener files();

  /** Returns a builder that keeps to this place's memory and spills to its disk. */
  MassMapBuilder newBuilder(BuildOptions options);
}
