package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.index.PerfectHash;
import io.massmap.format.internal.index.ShardSizes;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.RecordCursor;
import java.io.IOException;
import java.util.Arrays;

/** The first pass over a file's entries, which settles its hash and the format of its rows. */
final class FirstPass {
  final RowWriter writer;
  long rows;
  long extraSlots;
  boolean hasCollisions;

  private final SignatureOrder order;

  private final ShardSizes shardSizes;

  private long longestChain;

  /** {@code atMost} is an upper bound on the number of entries. */
  FirstPass(Schema schema, SignatureOrder order, long atMost) {
    this.order = order;
    this.writer = new RowWriter(schema);
    this.shardSizes = new ShardSizes(atMost);
  }

  void read(RecordCursor entries) throws IOException {
    byte[] key = {};
    int keyLength = 0;
    long hash = 0;
    long chain = 0;
    for (; entries.next(); rows++) {
      if (rows > 0 && entries.hash() == hash) {
        extraSlots++;
        hasCollisions |=
            !Arrays.equals(
                key, 0, keyLength, entries.data(), entries.keyStart(), entries.valueStart());
      } else {
        hash = entries.hash();
        keyLength = entries.valueStart() - entries.keyStart();
        key = key.length < keyLength ? new byte[2 * keyLength] : key;
        System.arraycopy(entries.data(), entries.keyStart(), key, 0, keyLength);
        shardSizes.add(order.signature(entries));
        chain = 0;
      }
      longestChain = Math.max(longestChain, ++chain);
      if (writer.batch.add(entries, 0)) {
        writer.observe();
      }
    }
    writer.observe();
  }

  PerfectHash hash() {
    return shardSizes.hash(order.seed());
  }

  RowFormat chooseFormat() {
    return writer.chooseFormat(longestChain, extraSlots);
  }
}
