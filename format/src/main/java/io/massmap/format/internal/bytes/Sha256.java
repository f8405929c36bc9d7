package io.massmap.format.internal.bytes;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;

/** The digest that names a file's content. */
public final class Sha256 {
  private static final Pattern HEX = Pattern.compile("[0-9a-f]{64}");

  private Sha256() {}

  public static boolean isDigest(String text) {
    return HEX.matcher(text).matches();
  }

  public static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }

  /** Finishes a digest, in hex. */
  public static String hex(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  /** The digest of the first {@code length} bytes, in hex. */
  public static String of(Bytes bytes, long length) {
    return of(bytes, length, share -> {});
  }

  static String of(Bytes bytes, long length, DoubleConsumer progress) {
    MessageDigest digest = newDigest();
    AtomicLong done = new AtomicLong();
    bytes.stream(
        0,
        length,
        (buffer, size) -> {
          digest.update(buffer, 0, size);
          progress.accept((double) done.addAndGet(size) / length);
        });
    return hex(digest);
  }
}
