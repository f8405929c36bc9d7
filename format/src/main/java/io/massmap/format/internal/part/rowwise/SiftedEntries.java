package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.EncodedKeys;
import java.util.BitSet;

/** The entries of a scan, without those that lose to an entry with their key in other files. */
public final class SiftedEntries implements EntryStream {
  private static final int BATCH_SIZE = 1024;

  private final EntryStream scan;
  private final BatchLookup others;
  private final Rule rule;
  private final EncodedKeys keys = new EncodedKeys();
  private final Entries rivals = new Entries(BATCH_SIZE);
  private final BitSet losers = new BitSet();
  private long dropped;

  /** Decides between two entries that have one key. */
  public interface Rule {
    boolean loses(Entries scanned, int entry, Entries rivals, int rival);
  }

  public SiftedEntries(EntryStream scan, BatchLookup others, Rule rule) {
    this.scan = scan;
    this.others = others;
    this.rule = rule;
  }

  @Override
  public boolean next(Entries entries) {
    while (scan.next(entries)) {
      findLosers(entries);
      int kept = 0;
      for (int i = losers.nextClearBit(0); i < entries.size(); i = losers.nextClearBit(i + 1)) {
        entries.move(i, kept++, entries.bucket(i));
      }
      dropped += entries.size() - kept;
      entries.truncate(kept);
      if (kept > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long bytesRead() {
    return scan.bytesRead() + others.bytesRead();
  }

  /** How many entries have lost so far. */
  public long dropped() {
    return dropped;
  }

  private void findLosers(Entries entries) {
    keys.clear();
    for (int i = 0; i < entries.size(); i++) {
      keys.writer()
          .writeRaw(
              entries.data(), entries.keyStart(i), entries.valueStart(i) - entries.keyStart(i));
      keys.endKey();
    }
    losers.clear();
    others.start(keys);
    while (others.next(rivals)) {
      for (int rival = 0; rival < rivals.size(); rival++) {
        int entry = rivals.keyNumber(rival);
        if (rule.loses(entries, entry, rivals, rival)) {
          losers.set(entry);
        }
      }
    }
  }
}
