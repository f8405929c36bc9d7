package io.massmap.format.internal.table;

import io.massmap.format.internal.store.StoredFile;
import java.io.Serializable;
import java.util.List;

/** The description of one version of a table of any kind. */
public sealed interface Manifest extends Serializable permits HashManifest, VectorManifest {
  Commit commit();

  /** The same content under another commit. */
  Manifest withCommit(Commit commit);

  /** The name of the source that reads this kind of table. */
  String kind();

  List<? extends StoredFile<?>> files();

  /** Every file that this version needs, apart from its manifest. */
  List<String> fileNames();

  /** The rows that are stored, shadowed ones included. */
  long rows();

  /** The most files that a lookup may have to search for one key. */
  int depth();

  /** The features of this release that a reader must know. */
  default List<String> features() {
    return List.of();
  }

  /** Whether it has anything that release 0.1.0 would misread or lose. */
  default boolean needsFormat2() {
    return !features().isEmpty()
        || commit().notes().needsFormat2()
        || !commit().unknownFields().equals(UnknownFields.NONE);
  }

  default long version() {
    return commit().version();
  }

  default long bytes() {
    return files().stream().mapToLong(StoredFile::length).sum();
  }
}
