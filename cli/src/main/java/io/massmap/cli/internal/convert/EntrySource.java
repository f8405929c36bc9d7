package io.massmap.cli.internal.convert;

import io.massmap.cli.internal.input.TextFile;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A text file as keys and values, which can be read more than once. */
public interface EntrySource {
  /** Takes plain Java values, and the line that they are from. */
  interface Sink {
    void accept(Object key, @Nullable Object value, long line) throws IOException;
  }

  KeyType keyType();

  /** Gives the entries in the order in which they are to be inserted. */
  void read(TextFile file, Sink entries, Consumer<String> notes) throws IOException;
}
