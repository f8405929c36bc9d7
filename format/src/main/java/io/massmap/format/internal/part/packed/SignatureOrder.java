package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.sort.RecordOrder;
import io.massmap.format.internal.sort.SortRecord;

/**
 * Entries by the signatures of their hashes, and so shard by shard, with each key's side by side.
 *
 * @param byValue whether a key's entries go by their values, and not by their arrival
 */
record SignatureOrder(long seed, boolean byValue) implements RecordOrder {
  long signature(SortRecord entry) {
    return PerfectHash.signature(entry.hash(), seed);
  }

  @Override
  public int prefix(long hash) {
    return (int) (PerfectHash.signature(hash, seed) >>> Integer.SIZE);
  }

  @Override
  public int compareTied(SortRecord left, SortRecord right) {
    int order = Long.compareUnsigned(signature(left), signature(right));
    order = order != 0 ? order : left.compareKeys(right);
    if (order != 0) {
      return order;
    }
    return byValue ? left.compareValues(right) : Long.compare(left.sequence(), right.sequence());
  }
}
