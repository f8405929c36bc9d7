package io.massmap.cli.internal.input;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file. A value from CSV is text, or null if it is empty. One from JSON may also be a
 * boolean, a {@link JsonNumber}, a list or a map. Parquet adds Java's numbers, bytes, dates and
 * timestamps.
 *
 * @param number the line where it starts or, in Parquet, its position; from 1
 */
public record InputRow(long number, Map<String, @Nullable Object> fields) {
  /** A consumer of rows, in the order of the file. */
  public interface Sink {
    void accept(InputRow row) throws IOException;
  }
}
