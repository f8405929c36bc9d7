package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.ExternalFile;

/** Reads a massmap file that no table lists, as its own metadata describes it. */
public enum MassMapFormat implements ExternalFile.Format<MassMap> {
  ANY;

  @Override
  public MassMap read(Bytes bytes) {
    return MassMap.open(bytes);
  }

  @Override
  public MassMap readAgain(Bytes bytes, MassMap earlier) {
    return earlier.reopen(bytes);
  }
}
