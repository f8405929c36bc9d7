package io.massmap.format;

/** A file may well be sound, but it needs something that this release does not have. */
public final class UnsupportedFormatException extends MassMapException {
  private static final long serialVersionUID = 1;

  public UnsupportedFormatException(String message) {
    super(message);
  }

  /** For a file whose format version is not one that this release reads. */
  public static UnsupportedFormatException ofVersion(String file, long found, int supported) {
    return new UnsupportedFormatException(
        "%s has format version %d, and this release reads version %d. Upgrade massmap to read it."
            .formatted(file, found, supported));
  }
}
