package io.massmap.format.internal.store;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** A stream that forces its bytes to the device before it closes. */
final class DurableOutput extends FilterOutputStream {
  private final Sync sync;
  private boolean closed;

  /** Forces what was written to the device. */
  interface Sync {
    void run() throws IOException;
  }

  DurableOutput(OutputStream out, Sync sync) {
    super(out);
    this.sync = sync;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try (OutputStream target = out) {
        target.flush();
        sync.run();
      }
    }
  }
}
