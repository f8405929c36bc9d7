package io.massmap.format;

import java.time.Instant;
import java.util.Optional;

/**
 * Options for opening a table: its version and its expected label. Immutable: start from {@link
 * #defaults}, and each method returns a changed copy.
 */
public final class OpenOptions {
  private final Optional<String> version;
  private final Optional<Instant> time;
  private final Optional<String> label;
  private final Optional<String> elementType;
  private final int dimension;

  private OpenOptions(
      Optional<String> version,
      Optional<Instant> time,
      Optional<String> label,
      Optional<String> elementType,
      int dimension) {
    if (version.isPresent() && time.isPresent()) {
      throw new InvalidInputException(
          "options", "both a version and a time are given; give one of them");
    }
    this.version = version;
    this.time = time;
    this.label = label;
    this.elementType = elementType;
    this.dimension = dimension;
  }

  /** Returns the options for the newest version, with any label. */
  public static OpenOptions defaults() {
    return new OpenOptions(
        Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), 0);
  }

  /** Chooses the version with this number or tag. */
  public OpenOptions withVersion(String numberOrTag) {
    return new OpenOptions(Optional.of(numberOrTag), time, label, elementType, dimension);
  }

  /** Chooses the version that was the newest at this time. */
  public OpenOptions withTime(Instant asOf) {
    return new OpenOptions(version, Optional.of(asOf), label, elementType, dimension);
  }

  /** Makes opening fail unless the version has this label. */
  public OpenOptions withLabel(String expected) {
    return new OpenOptions(version, time, Optional.of(expected), elementType, dimension);
  }

  /**
   * Reads a file that has no header as rows of little-endian numbers.
   *
   * @param type {@code byte}, {@code ubyte}, {@code short}, {@code int}, {@code long}, {@code
   *     half}, {@code float} or {@code double}
   * @param elements in each row, or 0 if a row is a single number
   */
  public OpenOptions withRawVectors(String type, int elements) {
    return new OpenOptions(version, time, label, Optional.of(type), elements);
  }

  /** Returns what {@link #withVersion} has set. */
  public Optional<String> version() {
    return version;
  }

  /** Returns what {@link #withTime} has set. */
  public Optional<Instant> time() {
    return time;
  }

  /** Returns what {@link #withLabel} has set. */
  public Optional<String> label() {
    return label;
  }

  /** Returns the type that {@link #withRawVectors} has set. */
  public Optional<String> elementType() {
    return elementType;
  }

  /** Returns the elements that {@link #withRawVectors} has set. */
  public int dimension() {
    return dimension;
  }
}
