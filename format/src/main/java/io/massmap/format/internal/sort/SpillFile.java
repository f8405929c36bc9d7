package io.massmap.format.internal.sort;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** Runs of records in a temporary file, which goes away on closing or when the process ends. */
final class SpillFile implements Closeable {
  private static final int WRITE_BUFFER_SIZE = 1 << 16;

  private final FileChannel channel;
  private final List<Long> runEnds = new ArrayList<>();

  SpillFile(Path directory) throws IOException {
    channel =
        FileChannel.open(
            Files.createTempFile(directory, "massmap-", ".spill"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  void appendRun(RecordCursor records) throws IOException {
    OutputStream out =
        new BufferedOutputStream(Channels.newOutputStream(channel), WRITE_BUFFER_SIZE);
    while (records.next()) {
      out.write(records.data(), records.start(), records.size());
    }
    out.flush();
    runEnds.add(channel.position());
  }

  int runs() {
    return runEnds.size();
  }

  RecordCursor readRun(int run, int bufferSize) {
    return new Cursor(run == 0 ? 0 : runEnds.get(run - 1), runEnds.get(run), bufferSize);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private final class Cursor extends RecordCursor {
    private final long runEnd;
    private long unread;
    private byte[] buffer;
    private int at;
    private int filled;

    Cursor(long runStart, long runEnd, int bufferSize) {
      this.unread = runStart;
      this.runEnd = runEnd;
      this.buffer = new byte[bufferSize];
    }

    @Override
    public boolean next() throws IOException {
      if (at == filled && unread == runEnd) {
        return false;
      }
      require(HEADER_SIZE);
      int size = pointTo(buffer, at).size();
      require(size);
      pointTo(buffer, at);
      at += size;
      return true;
    }

    private void require(int length) throws IOException {
      if (length <= filled - at) {
        return;
      }
      byte[] target = length > buffer.length ? new byte[length] : buffer;
      System.arraycopy(buffer, at, target, 0, filled - at);
      buffer = target;
      filled -= at;
      at = 0;
      while (filled < length) {
        int wanted = (int) Math.min(buffer.length - filled, runEnd - unread);
        int read = channel.read(ByteBuffer.wrap(buffer, filled, wanted), unread);
        if (read <= 0) {
          throw new EOFException("A spill file ends in the middle of a record");
        }
        filled += read;
        unread += read;
      }
    }
  }
}
