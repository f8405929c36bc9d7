package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.Probes;

/** Looks each key up in the file to which a hasher routes it. */
public final class RoutedLookup implements BatchLookup {
  private final KeyHasher hasher;
  private final Lookup lookup;
  private final Probes probes = new Probes();

  public RoutedLookup(KeyHasher hasher, Lookup lookup) {
    this.hasher = hasher;
    this.lookup = lookup;
  }

  @Override
  public void start(KeyBatch keys) {
    probes.route(keys, hasher);
    lookup.start(probes);
  }

  @Override
  public boolean next(Entries found) {
    return lookup.next(found);
  }

  @Override
  public void skipRestOf(int keyNumber) {
    lookup.skipRestOf(keyNumber);
  }

  @Override
  public long bytesRead() {
    return lookup.bytesRead();
  }
}
