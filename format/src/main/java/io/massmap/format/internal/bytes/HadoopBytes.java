package io.massmap.format.internal.bytes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file behind a Hadoop file system, read by position through one stream. */
public final class HadoopBytes extends RangedBytes {
  private final FSDataInputStream stream;
  private final @Nullable VectoredReads vectored;

  private HadoopBytes(String name, long length, FSDataInputStream stream) {
    super(name, length);
    this.stream = stream;
    this.vectored = VectoredReads.of(stream).orElse(null);
  }

  /** Opens a file, which messages will call {@code name}. */
  public static HadoopBytes open(FileSystem fileSystem, Path file, String name) throws IOException {
    long length = fileSystem.getFileStatus(file).getLen();
    return new HadoopBytes(name, length, fileSystem.open(file));
  }

  @Override
  protected void fetch(long position, byte[] target, int offset, int length) throws IOException {
    stream.readFully(position, target, offset, length);
  }

  @Override
  protected void fetchAll(List<Request> requests) {
    if (vectored == null || requests.size() < 2) {
      super.fetchAll(requests);
      return;
    }
    try {
      vectored.fill(requests);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot close " + name(), e);
    }
  }
}
