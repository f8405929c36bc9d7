package io.massmap.format;

/** A file needs a format version or a feature that this release does not support. */
public final class UnsupportedFormatException extends MassMapException {
  private static final long serialVersionUID = 1;

  public UnsupportedFormatException(String message) {
    super(message);
  }

  /** Returns the error for a format version that this release cannot read. */
  public static UnsupportedFormatException ofVersion(String file, long found, int supported) {
    return new UnsupportedFormatException(
        "%s has format version %d, and this release reads version %d. Upgrade massmap to read it."
            .formatted(file, found, supported));
  }
}
