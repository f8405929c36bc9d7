package io.massmap.format.internal.part.packed.encoding;

/** A row holds a code or an offset that stands for nothing. The catcher names the file. */
public final class BadRowException extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadRowException(String finding) {
    super(finding);
  }
}
