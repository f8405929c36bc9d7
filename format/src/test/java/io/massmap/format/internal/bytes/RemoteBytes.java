package io.massmap.format.internal.bytes;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An array that is read as a remote file is, with a hook before each request. */
public final class RemoteBytes extends RangedBytes {
  /** The position of each request so far. */
  public final List<Long> requests = new CopyOnWriteArrayList<>();

  private final byte[] content;
  private final Hook hook;

  /** May delay a request, or fail it. */
  public interface Hook {
    void before(long position) throws Exception;
  }

  public RemoteBytes(byte[] content) {
    this(content, position -> {});
  }

  public RemoteBytes(byte[] content, Hook hook) {
    super("remote.bin", content.length);
    this.content = content;
    this.hook = hook;
  }

  @Override
  protected void fetch(long position, byte[] target, int offset, int length) throws IOException {
    requests.add(position);
    try {
      hook.before(position);
    } catch (Exception e) {
      throw new IOException(e);
    }
    System.arraycopy(content, (int) position, target, offset, length);
  }

  @Override
  public void close() {}
}
