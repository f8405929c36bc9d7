package io.massmap.spark.internal.write.task;

import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.UniqueKeyCursor;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.RecordOrder;
import io.massmap.format.internal.sort.RecordSorter;
import io.massmap.format.internal.sort.SortRecord;
import io.massmap.format.internal.sort.SortSpace;
import java.io.Closeable;
import java.io.IOException;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.Platform;

/** The key of each target row that a merge has matched, once for each match. For one thread. */
final class MatchedKeys implements Closeable {
  private static final RecordOrder BY_HASH =
      new RecordOrder() {
        @Override
        public int prefix(long hash) {
          return (int) hash;
        }

        @Override
        public int compareTied(SortRecord left, SortRecord right) {
          return left.compareKeys(right);
        }
      };

  private final SortSpace space;
  private final RecordSorter sorter;

  MatchedKeys(SortSpace space) {
    this.space = space;
    this.sorter = new RecordSorter(space);
  }

  /** Adds an entry's key, and ignores its value. */
  void add(MessagePackWriter entry) throws IOException {
    byte[] data = entry.buffer();
    int end = MessagePackReader.endOf(data, 0, entry.size(), 1);
    sorter.add(
        XXH64.hashUnsafeBytes(data, Platform.BYTE_ARRAY_OFFSET, end, 0), 0, data, 0, end, end);
  }

  /** Ends the collection. */
  boolean hasRepeats() throws IOException {
    sorter.sort(BY_HASH);
    RecordCursor keys = new UniqueKeyCursor(sorter.cursor(), Duplicates.fail());
    try {
      while (keys.next()) {
        // It throws at the end.
      }
      return false;
    } catch (DuplicateKeysException e) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      sorter.close();
    } finally {
      space.memory().release();
    }
  }
}
