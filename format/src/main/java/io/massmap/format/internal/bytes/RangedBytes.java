package io.massmap.format.internal.bytes;

import io.massmap.format.DamagedFileException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Bytes for which each read is a request to a file system. Nothing is mapped. The ranges of a batch
 * are sorted, those that lie close together are merged, and the rest are read at the same time.
 */
public abstract class RangedBytes implements Bytes {
  /** Ranges this close are read as one, since a request costs more than the bytes between them. */
  private static final int MAX_GAP = 16 << 10;

  private static final int MAX_MERGED_LENGTH = 1 << 20;

  private final String name;
  private final long length;
  private volatile IntConsumer observer = size -> {};

  /** One request, and the places in a batch's order of the ranges that it serves. */
  private record Request(long position, int length, int from, int to) {}

  protected RangedBytes(String name, long length) {
    this.name = name;
    this.length = length;
  }

  /** Reads one range, or throws {@link EOFException}. Several threads may call it at once. */
  protected abstract void fetch(long position, byte[] target, int offset, int length)
      throws IOException;

  /**
   * As {@link #fetch}, for a request that has no others beside it, and so may be part of a scan.
   */
  protected void fetchAlone(long position, byte[] target, int offset, int length)
      throws IOException {
    fetch(position, target, offset, length);
  }

  /** From now on, tells the observer the size of each request, on the thread that reads. */
  public final void observe(IntConsumer observer) {
    this.observer = observer;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final long length() {
    return length;
  }

  @Override
  public final boolean isResident() {
    return false;
  }

  @Override
  public final void read(long position, byte[] target, int offset, int length) {
    checkRange(position, length);
    observer.accept(length);
    fetchOrFail(position, target, offset, length, true);
  }

  @Override
  public final void readAll(Ranges ranges, int from, int to, byte[] target) {
    int[] order =
        IntStream.range(from, to)
            .filter(range -> ranges.lengths[range] != 0)
            .boxed()
            .sorted(Comparator.comparingLong(range -> ranges.positions[range]))
            .mapToInt(Integer::intValue)
            .toArray();
    List<Request> requests = merge(ranges, order);
    requests.forEach(request -> observer.accept(request.length));
    Parallel.forEach(
        requests.size(),
        number -> {
          Request request = requests.get(number);
          byte[] bytes = new byte[request.length];
          fetchOrFail(request.position, bytes, 0, bytes.length, requests.size() == 1);
          for (int place = request.from; place < request.to; place++) {
            int range = order[place];
            int offset = (int) (ranges.positions[range] - request.position);
            System.arraycopy(
                bytes, offset, target, ranges.targets[range], (int) ranges.lengths[range]);
          }
        });
  }

  private void fetchOrFail(long position, byte[] target, int offset, int length, boolean isAlone) {
    try {
      if (isAlone) {
        fetchAlone(position, target, offset, length);
      } else {
        fetch(position, target, offset, length);
      }
    } catch (EOFException e) {
      throw new DamagedFileException(name, "it was truncated after it was opened", e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + name + ": " + e.getMessage(), e);
    }
  }

  private List<Request> merge(Ranges ranges, int[] order) {
    List<Request> requests = new ArrayList<>();
    int next = 0;
    while (next < order.length) {
      int first = next;
      long start = ranges.positions[order[first]];
      long end = start;
      for (; next < order.length; next++) {
        long position = ranges.positions[order[next]];
        long size = ranges.lengths[order[next]];
        checkRange(position, size);
        boolean apart = position - end > MAX_GAP || position + size - start > MAX_MERGED_LENGTH;
        if (apart && next > first && position >= end) {
          break;
        }
        end = Math.max(end, position + size);
      }
      requests.add(new Request(start, Math.toIntExact(end - start), first, next));
    }
    return requests;
  }
}
