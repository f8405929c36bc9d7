package io.massmap.format.internal.table;

import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.store.Folder;

/** The folder, open files and sort space of a job that rewrites files. */
public interface JobResources {
  Folder folder();

  PartOpener files();

  /** Returns memory and disk for one builder. */
  SortSpace newSpace();
}
