package io.massmap.format.internal.sort;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Merges sorted runs through a binary heap, whose root is the run at the current record. */
final class MergeCursor extends RecordCursor {
  private final RecordOrder order;
  private final Run[] heap;
  private int size;
  private boolean started;

  MergeCursor(List<RecordCursor> runs, RecordOrder order) throws IOException {
    this.order = order;
    this.heap = new Run[runs.size()];
    for (RecordCursor records : runs) {
      Run run = new Run(records);
      if (run.advance(order)) {
        heap[size++] = run;
      }
    }
    Arrays.sort(heap, 0, size, this::compare);
  }

  @Override
  public boolean next() throws IOException {
    if (started && size > 0) {
      siftDown(heap[0].advance(order) ? heap[0] : heap[--size]);
    }
    started = true;
    if (size == 0) {
      return false;
    }
    pointTo(heap[0].records);
    return true;
  }

  private void siftDown(Run run) {
    int parent = 0;
    for (int child = 1; child < size; child = 2 * parent + 1) {
      if (child + 1 < size && compare(heap[child + 1], heap[child]) < 0) {
        child++;
      }
      if (compare(run, heap[child]) <= 0) {
        break;
      }
      heap[parent] = heap[child];
      parent = child;
    }
    heap[parent] = run;
  }

  private int compare(Run left, Run right) {
    return left.prefix != right.prefix
        ? Integer.compareUnsigned(left.prefix, right.prefix)
        : order.compareTied(left.records, right.records);
  }

  private static final class Run {
    private final RecordCursor records;
    private int prefix;

    Run(RecordCursor records) {
      this.records = records;
    }

    boolean advance(RecordOrder order) throws IOException {
      if (!records.next()) {
        return false;
      }
      prefix = order.prefix(records.hash());
      return true;
    }
  }
}
