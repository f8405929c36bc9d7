package io.massmap.format.internal.part.rowwise;

import io.massmap.format.internal.sort.RecordOrder;
import io.massmap.format.internal.sort.SortRecord;

/** Orders entries by bucket, and within a bucket in one of three ways. */
record BucketOrder(int buckets, Within within) implements RecordOrder {
  /** The order within a bucket. */
  enum Within {
    INSERTION,
    /** By hash and key, and a key's entries as they were added. */
    KEY_THEN_INSERTION,
    /** By hash, key and value, which leaves nothing to the order of arrival. */
    KEY_THEN_VALUE
  }

  /** The bucket, and below it as many of the hash's top bits as fit. */
  @Override
  public int prefix(long hash) {
    long below = within == Within.INSERTION ? 0 : hash >>> Integer.SIZE;
    long both = (long) Directory.bucketOf(hash, buckets) << Integer.SIZE | below;
    return (int) (both >>> (Integer.SIZE - Integer.numberOfLeadingZeros(buckets - 1)));
  }

  @Override
  public int compareTied(SortRecord left, SortRecord right) {
    if (within != Within.INSERTION) {
      int order = Long.compareUnsigned(left.hash(), right.hash());
      order = order != 0 ? order : left.compareKeys(right);
      if (order != 0) {
        return order;
      }
    }
    return within == Within.KEY_THEN_VALUE
        ? left.compareValues(right)
        : Long.compare(left.sequence(), right.sequence());
  }
}
