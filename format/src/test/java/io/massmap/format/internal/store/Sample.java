package io.massmap.format.internal.store;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RemoteBytes;
import io.massmap.format.internal.bytes.Sha256;
import java.util.OptionalLong;
import java.util.Random;

/** A remote file of random bytes. */
record Sample(int seed, long length) implements StoredFile<Bytes> {
  byte[] content() {
    byte[] content = new byte[(int) length];
    new Random(seed).nextBytes(content);
    return content;
  }

  RemoteBytes source() {
    return new RemoteBytes(content());
  }

  @Override
  public String name() {
    return "sample-" + seed;
  }

  @Override
  public String digest() {
    return Sha256.of(source(), length);
  }

  @Override
  public OptionalLong digestedLength() {
    return OptionalLong.of(length);
  }

  @Override
  public Bytes readAgain(Bytes bytes, Bytes earlier) {
    return bytes;
  }

  @Override
  public Bytes read(Bytes bytes, Folder folder) {
    return bytes;
  }
}
