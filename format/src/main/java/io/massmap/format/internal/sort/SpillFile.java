package io.massmap.format.internal.sort;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Runs of records in a temporary file, which goes away on closing or when the process ends. */
final class SpillFile implements Closeable {
  private static final int WRITE_BUFFER_SIZE = 1 << 16;

  private final FileChannel channel;
  private final SpillCipher cipher;
  private final List<Run> runs = new ArrayList<>();

  /** The streams of unfinished cursors, since a cipher may hold memory outside the heap. */
  private final Set<InputStream> reading = new HashSet<>();

  /** Where a run lies in the file, and how many bytes its records have. */
  private record Run(long start, long end, long size) {}

  SpillFile(Path directory, SpillCipher cipher) throws IOException {
    this.cipher = cipher;
    this.channel =
        FileChannel.open(
            Files.createTempFile(directory, "massmap-", ".spill"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  void appendRun(RecordCursor records) throws IOException {
    long start = channel.position();
    long size = 0;
    try (OutputStream out =
        new BufferedOutputStream(cipher.encrypt(new RunOutput(channel)), WRITE_BUFFER_SIZE)) {
      while (records.next()) {
        out.write(records.data(), records.start(), records.size());
        size += records.size();
      }
    }
    runs.add(new Run(start, channel.position(), size));
  }

  /** Appends a run that is plain bytes, and no records. */
  void appendBytes(ByteArrayOutputStream bytes) throws IOException {
    long start = channel.position();
    try (OutputStream out = cipher.encrypt(new RunOutput(channel))) {
      bytes.writeTo(out);
    }
    runs.add(new Run(start, channel.position(), bytes.size()));
  }

  byte[] readBytes(int number) throws IOException {
    byte[] bytes = new byte[Math.toIntExact(runs.get(number).size)];
    try (InputStream in = cipher.decrypt(new RunInput(runs.get(number)))) {
      if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
        throw new EOFException("A spill file is truncated");
      }
    }
    return bytes;
  }

  int runs() {
    return runs.size();
  }

  RecordCursor readRun(int number, int bufferSize) throws IOException {
    Run run = runs.get(number);
    InputStream in = cipher.decrypt(new RunInput(run));
    reading.add(in);
    return new Cursor(in, run.size, bufferSize);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      for (InputStream in : reading) {
        in.close();
      }
      reading.clear();
    }
  }

  /** Appends to the file, and leaves it open. */
  private static final class RunOutput extends FilterOutputStream {
    RunOutput(FileChannel channel) {
      super(Channels.newOutputStream(channel));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }

    @Override
    public void close() {}
  }

  private final class RunInput extends InputStream {
    private final long end;
    private long position;

    RunInput(Run run) {
      this.position = run.start;
      this.end = run.end;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (position == end) {
        return -1;
      }
      int wanted = (int) Math.min(length, end - position);
      int read = channel.read(ByteBuffer.wrap(bytes, offset, wanted), position);
      position += Math.max(read, 0);
      return read;
    }
  }

  private final class Cursor extends RecordCursor {
    private final InputStream in;
    private long unread;
    private byte[] buffer;
    private int at;
    private int filled;

    Cursor(InputStream in, long size, int bufferSize) {
      this.in = in;
      this.unread = size;
      this.buffer = new byte[bufferSize];
    }

    @Override
    public boolean next() throws IOException {
      if (at == filled && unread == 0) {
        if (reading.remove(in)) {
          in.close();
        }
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
        int read = in.read(buffer, filled, (int) Math.min(buffer.length - filled, unread));
        if (read <= 0) {
          throw new EOFException("A spill file ends in the middle of a record");
        }
        filled += read;
        unread -= read;
      }
    }
  }
}
