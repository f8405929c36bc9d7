package io.massmap.format.internal.sort;

import io.massmap.format.internal.bytes.ChecksummedOutput;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Bytes that wait for their turn in a file: the first in memory, the rest on disk. */
public final class SpillBuffer implements Closeable {
  private static final int MAX_IN_MEMORY = 1 << 20;

  private final SortSpace space;
  private final ByteArrayOutputStream held = new ByteArrayOutputStream();
  private @Nullable SpillFile spill;
  private long size;

  public SpillBuffer(SortSpace space) {
    this.space = space;
  }

  public long size() {
    return size;
  }

  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int step = Math.min(length - done, MAX_IN_MEMORY - held.size());
      held.write(bytes, offset + done, step);
      done += step;
      if (held.size() == MAX_IN_MEMORY) {
        if (spill == null) {
          spill = new SpillFile(space.directory(), space.cipher());
        }
        spill.appendBytes(held);
        held.reset();
      }
    }
    size += length;
  }

  public void copyTo(ChecksummedOutput out) throws IOException {
    for (int run = 0; spill != null && run < spill.runs(); run++) {
      out.write(spill.readBytes(run));
    }
    out.write(held.toByteArray());
  }

  @Override
  public void close() throws IOException {
    if (spill != null) {
      spill.close();
    }
  }
}
