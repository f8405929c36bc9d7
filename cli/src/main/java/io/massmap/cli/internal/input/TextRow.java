package io.massmap.cli.internal.input;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file. A value from CSV is text, or null if it is empty. One from JSON may also be a
 * boolean, a {@link JsonNumber}, a list or a map.
 *
 * @param line where it starts, from 1
 * @param key the names under which it has the key columns
 */
public record TextRow(long line, Map<String, @Nullable Object> fields, List<String> key) {
  /** Takes rows, in order. */
  public interface Sink {
    void accept(TextRow row) throws IOException;
  }
}
