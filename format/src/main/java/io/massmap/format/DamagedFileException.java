package io.massmap.format;

/** A file is missing or corrupt. Retrying the read will not help. */
public final class DamagedFileException extends MassMapException {
  private static final long serialVersionUID = 1;

  private final String file;
  private final String finding;

  public DamagedFileException(String file, String finding) {
    super(file + " is damaged: " + finding + ". Restore it from a copy, or export the data again.");
    this.file = file;
    this.finding = finding;
  }

  public DamagedFileException(String file, String finding, Throwable cause) {
    this(file, finding);
    initCause(cause);
  }

  /** The location of the file. */
  public String file() {
    return file;
  }

  /** What is wrong with it. */
  public String finding() {
    return finding;
  }
}
