package io.massmap.format.internal.bytes;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A local file that is read by position, for where mapped pages would count against a limit. */
public final class ChannelBytes extends RangedBytes {
  private final FileChannel channel;

  private ChannelBytes(Path file, FileChannel channel) throws IOException {
    super(file.toString(), channel.size());
    this.channel = channel;
  }

  /** Opens a file. Interrupting a thread that reads it closes it for all threads. */
  public static ChannelBytes open(Path file) throws IOException {
    return new ChannelBytes(file, FileChannel.open(file));
  }

  @Override
  protected void fetch(long position, byte[] target, int offset, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(target, offset, length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position() - offset) < 0) {
        throw new EOFException();
      }
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot close " + name(), e);
    }
  }
}
