package io.massmap.cli.internal.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.DoubleConsumer;

/** A stream that reports what share of it has been read. Only reads into an array count. */
final class ProgressStream extends FilterInputStream {
  private final double size;
  private final DoubleConsumer progress;
  private long position;

  ProgressStream(InputStream in, long size, DoubleConsumer progress) {
    super(in);
    this.size = (double) Math.max(1, size);
    this.progress = progress;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = in.read(target, offset, length);
    position += Math.max(0, count);
    progress.accept(position / size);
    return count;
  }
}
