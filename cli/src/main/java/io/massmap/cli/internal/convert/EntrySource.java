package io.massmap.cli.internal.convert;

import io.massmap.cli.internal.input.Input;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A file as keys and values, which can be read more than once. */
public interface EntrySource {
  /** A consumer of entries as plain Java values, each with its line or row number. */
  interface Sink {
    void accept(Object key, @Nullable Object value, long number) throws IOException;
  }

  Input file();

  KeyType keyType();

  /** The Rust type name for the file to record. */
  String valueType();

  /** Gives the entries in the order in which they are to be inserted. */
  void read(Sink entries, Consumer<String> notes, DoubleConsumer progress) throws IOException;
}
