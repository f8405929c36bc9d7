package io.massmap.format.internal.sort;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sorts more records than fit in memory. Add them all, call {@link #sort} once, and then read them
 * as often as needed. For one thread.
 *
 * <p>The order is given only after the last record, because a file's bucket count depends on how
 * many there are. What spills before then is therefore unsorted, and is read back to be sorted.
 */
public final class RecordSorter implements Closeable {
  private static final int MIN_READ_BUFFER = 1 << 10;
  private static final int MAX_READ_BUFFER = 1 << 18;

  private final SortSpace space;
  private final RecordPages pages;
  private final SortRecord place = new SortRecord();
  private @Nullable SpillFile spill;
  private @Nullable RecordOrder order;

  public RecordSorter(SortSpace space) {
    this.space = space;
    this.pages = new RecordPages(space.memory());
  }

  /** Adds a record whose key and value lie side by side in {@code data}. */
  public void add(long hash, long sequence, byte[] data, int keyStart, int valueStart, int end)
      throws IOException {
    if (pages.isFull()) {
      spillPages();
    }
    pages.allocate(Math.addExact(SortRecord.HEADER_SIZE, end - keyStart), place);
    SortRecord.putHeader(
        place.data(), place.start(), hash, sequence, valueStart - keyStart, end - valueStart);
    System.arraycopy(data, keyStart, place.data(), place.keyStart(), end - keyStart);
  }

  public void add(SortRecord record) throws IOException {
    add(
        record.hash(),
        record.sequence(),
        record.data(),
        record.keyStart(),
        record.valueStart(),
        record.end());
  }

  public void sort(RecordOrder order) throws IOException {
    this.order = order;
    if (spill == null) {
      pages.sort(order);
      return;
    }
    try (SpillFile unsorted = spill) {
      spill = null;
      for (int run = 0; run < unsorted.runs(); run++) {
        // From here on a spill is sorted, starting with the records that were still in memory.
        spillPages();
        RecordCursor records = unsorted.readRun(run, readBufferSize(1));
        while (records.next()) {
          add(records);
        }
      }
      spillPages();
    }
  }

  /** Starts another pass over the sorted records. */
  public RecordCursor cursor() throws IOException {
    RecordOrder sortedBy = Objects.requireNonNull(order, "sort() comes before cursor()");
    if (spill == null) {
      return pages.cursor();
    }
    List<RecordCursor> runs = new ArrayList<>();
    for (int run = 0; run < spill.runs(); run++) {
      runs.add(spill.readRun(run, readBufferSize(spill.runs())));
    }
    return new MergeCursor(runs, sortedBy);
  }

  public boolean hasSpilled() {
    return spill != null;
  }

  @Override
  public void close() throws IOException {
    pages.clear();
    if (spill != null) {
      spill.close();
    }
  }

  private void spillPages() throws IOException {
    if (spill == null) {
      spill = new SpillFile(space.directory(), space.cipher());
    }
    if (order != null) {
      pages.sort(order);
    }
    spill.appendRun(pages.cursor());
    pages.clear();
  }

  private int readBufferSize(int runs) {
    return (int) Math.max(MIN_READ_BUFFER, Math.min(MAX_READ_BUFFER, pages.budget() / runs));
  }
}
