package io.massmap.format.bytes;

import io.massmap.format.DamagedFileException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file behind a Hadoop file system, read by position through one stream. */
public final class HadoopBytes implements Bytes {
  /** Ranges this close are read as one, since a request costs more than the bytes between them. */
  private static final int MAX_GAP = 16 << 10;

  private static final int MAX_MERGED_LENGTH = 1 << 20;

  private final String name;
  private final long length;
  private final FSDataInputStream stream;

  private HadoopBytes(String name, long length, FSDataInputStream stream) {
    this.name = name;
    this.length = length;
    this.stream = stream;
  }

  public static HadoopBytes open(FileSystem fileSystem, Path file) throws IOException {
    long length = fileSystem.getFileStatus(file).getLen();
    return new HadoopBytes(file.toString(), length, fileSystem.open(file));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] target, int offset, int length) {
    checkRange(position, length);
    try {
      stream.readFully(position, target, offset, length);
    } catch (EOFException e) {
      throw new DamagedFileException(name, "it was cut short after it was opened", e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + name, e);
    }
  }

  @Override
  public void readAll(Ranges ranges, int from, int to, byte[] target) {
    int[] order =
        IntStream.range(from, to)
            .filter(range -> ranges.lengths[range] != 0)
            .boxed()
            .sorted(Comparator.comparingLong(range -> ranges.positions[range]))
            .mapToInt(Integer::intValue)
            .toArray();
    int next = 0;
    while (next < order.length) {
      int first = next++;
      long start = ranges.positions[order[first]];
      long end = start + ranges.lengths[order[first]];
      while (next < order.length) {
        long position = ranges.positions[order[next]];
        long mergedEnd = Math.max(end, position + ranges.lengths[order[next]]);
        if (position - end > MAX_GAP || mergedEnd - start > MAX_MERGED_LENGTH) {
          break;
        }
        end = mergedEnd;
        next++;
      }
      ByteBuffer merged = slice(start, (int) (end - start));
      for (int i = first; i < next; i++) {
        int range = order[i];
        int offset = (int) (ranges.positions[range] - start);
        merged.get(offset, target, ranges.targets[range], (int) ranges.lengths[range]);
      }
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot close " + name, e);
    }
  }
}
