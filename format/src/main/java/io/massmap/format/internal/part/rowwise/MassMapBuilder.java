package io.massmap.format.internal.part.rowwise;

import io.massmap.format.InvalidInputException;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.msgpack.PlainValues;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.UniqueKeyCursor;
import io.massmap.format.internal.part.WrittenFile;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.RecordSorter;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Collects entries, spilling them past a memory budget, and writes them as one file with a tail.
 * Add the entries, call {@link #writeTo} once, and close. For one thread.
 */
public final class MassMapBuilder implements Closeable {
  /** A remote lookup reads a whole bucket, and the directory has about ten bytes for each. */
  private static final int TARGET_BUCKET_SIZE = 2 << 10;

  private static final int MAX_DEFAULT_BUCKETS = 1 << 21;
  private static final int BATCH_SIZE = 1024;

  private final BuildOptions options;
  private final KeyHasher hasher;
  private final RecordSorter sorter;
  private final MessagePackWriter entry = new MessagePackWriter();
  private long count;
  private long totalSize;

  MassMapBuilder(BuildOptions options) {
    this.options = options;
    this.hasher = new KeyHasher(options.keyType, options.hash, options.parts);
    this.sorter = newSorter();
  }

  /**
   * Adds a key and a value that are plain Java values: see {@link KeyType}, {@link PlainValues}.
   */
  public void add(Object key, @Nullable Object value) throws IOException {
    entry.clear();
    options.keyType.write(key, entry);
    PlainValues.write(value, entry);
    addEncoded(entry.buffer(), 0, entry.size());
  }

  /** Adds a key in its shortest MessagePack form and, straight after it, one MessagePack value. */
  public void addEncoded(byte[] data, int keyStart, int end) throws IOException {
    long hash = hasher.hash(data, keyStart);
    if (hasher.part() != options.part) {
      throw new MassMapException(
          "A key of part %d was given to the builder of part %d, where no lookup would find it"
              .formatted(hasher.part(), options.part));
    }
    int valueStart = MessagePackReader.endOf(data, keyStart, end, 1);
    if (valueStart == MessagePackReader.INCOMPLETE
        || MessagePackReader.endOf(data, valueStart, end, 1) != end) {
      throw new InvalidInputException("entry " + count, "it is not one key and one value");
    }
    Limits.check(
        "a key", valueStart - keyStart, Limits.MAX_KEY_SIZE, "use a digest of it as the key");
    Limits.check("an entry", end - keyStart, Limits.MAX_ENTRY_SIZE, "split its value");
    sorter.add(hash, count++, data, keyStart, valueStart, end);
    totalSize += 1 + end - keyStart;
  }

  /** Adds the rest of a stream's entries. */
  public void addAll(EntryStream stream) throws IOException {
    Entries entries = new Entries(BATCH_SIZE);
    while (stream.next(entries)) {
      for (int i = 0; i < entries.size(); i++) {
        addEncoded(entries.data(), entries.keyStart(i), entries.end(i));
      }
    }
  }

  /** The bytes of the entries that have been added. */
  public long roughSize() {
    return totalSize;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /**
   * Writes the file, without closing {@code out}. A refusal comes before the first byte.
   *
   * @throws DuplicateKeysException if the policy is {@link Duplicates#fail} and a key is repeated
   * @throws InvalidInputException if a bucket is over its size limit
   */
  public WrittenFile writeTo(OutputStream out) throws IOException {
    int buckets = options.buckets.orElseGet(this::defaultBuckets);
    FileWriter writer = new FileWriter(options, buckets);
    if (options.duplicates instanceof Duplicates.Keep) {
      sorter.sort(finalOrder(buckets));
      return writer.write(sorter::cursor, out);
    }
    sorter.sort(new BucketOrder(buckets, BucketOrder.Within.KEY_THEN_INSERTION));
    if (!needsSecondSort()) {
      return writer.write(this::uniqueEntries, out);
    }
    try (RecordSorter reduced = newSorter()) {
      RecordCursor unique = uniqueEntries();
      while (unique.next()) {
        reduced.add(unique);
      }
      reduced.sort(finalOrder(buckets));
      return writer.write(reduced::cursor, out);
    }
  }

  /** Whether the entries went past the memory budget. */
  public boolean hasSpilled() {
    return sorter.hasSpilled();
  }

  @Override
  public void close() throws IOException {
    sorter.close();
  }

  /** To restore the insertion order, or to spare a combining function the writer's second pass. */
  private boolean needsSecondSort() {
    return options.duplicates instanceof Duplicates.Combine
        || (options.insertionOrder && !(options.duplicates instanceof Duplicates.Keep));
  }

  /** A third of the budget is left for the index. */
  private RecordSorter newSorter() {
    long share = options.memoryBudget / 3 * (needsSecondSort() ? 1 : 2);
    return options.newSorter(share);
  }

  private RecordCursor uniqueEntries() throws IOException {
    return new UniqueKeyCursor(sorter.cursor(), options.duplicates);
  }

  private BucketOrder finalOrder(int buckets) {
    return new BucketOrder(
        buckets,
        options.insertionOrder ? BucketOrder.Within.INSERTION : BucketOrder.Within.KEY_THEN_VALUE);
  }

  private int defaultBuckets() {
    long wanted = Math.min(Math.min(totalSize / TARGET_BUCKET_SIZE, count), MAX_DEFAULT_BUCKETS);
    return wanted <= 1 ? 1 : Integer.highestOneBit((int) wanted - 1) * 2;
  }
}
