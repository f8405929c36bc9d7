package io.massmap.format.internal.rows;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.KeyBatch;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.format.internal.schema.Field;
import java.time.DateTimeException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Rows that are the entries of massmap files. */
public abstract sealed class EntryRows implements RowSource permits TableRows, FileRows {
  private static final int BATCH_SIZE = 256;

  private final String name;

  /** A lookup has buffers and knows its files, so one that has ended well is used again. */
  private final Queue<BatchLookup> idle = new ConcurrentLinkedQueue<>();

  EntryRows(String name) {
    this.name = name;
  }

  /**
   * The keys of a batch that can be found, and the position of each among those that were given.
   */
  record Encoded(KeyBatch batch, List<Integer> positions) {}

  abstract BatchLookup newLookup();

  abstract Encoded encode(List<? extends List<?>> keys);

  /** Reads a key and its value. */
  abstract Map<String, @Nullable Object> read(MessagePackReader in);

  @Override
  public final void lookUp(
      List<? extends List<?>> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    BatchLookup lookup = Objects.requireNonNullElseGet(idle.poll(), this::newLookup);
    Entries entries = new Entries(Math.max(1, Math.min(keys.size(), BATCH_SIZE)));
    for (int from = 0; from < keys.size(); from += BATCH_SIZE) {
      Encoded encoded = encode(keys.subList(from, Math.min(from + BATCH_SIZE, keys.size())));
      for (lookup.start(encoded.batch); lookup.next(entries); ) {
        for (int i = 0; i < entries.size(); i++) {
          found.accept(decode(entries, i), from + encoded.positions.get(entries.keyNumber(i)));
        }
      }
    }
    idle.add(lookup);
  }

  /** Gives each of a stream's entries as a row. */
  public final void scan(EntryStream stream, Consumer<Map<String, @Nullable Object>> rows) {
    Entries entries = new Entries(BATCH_SIZE);
    while (stream.next(entries)) {
      for (int i = 0; i < entries.size(); i++) {
        rows.accept(decode(entries, i));
      }
    }
  }

  /** Adds a key to a batch, unless no stored key can equal it. */
  static boolean add(List<Field> columns, boolean isTuple, List<?> values, EncodedKeys batch) {
    MessagePackWriter out = batch.writer();
    int start = out.size();
    if (isTuple) {
      out.writeArrayHeader(columns.size());
    }
    for (int i = 0; i < columns.size(); i++) {
      if (!Keys.write(columns.get(i), values.get(i), out)) {
        out.truncate(start);
        return false;
      }
    }
    batch.endKey();
    return true;
  }

  private Map<String, @Nullable Object> decode(Entries entries, int entry) {
    try {
      return read(new MessagePackReader().pointTo(entries.data(), entries.keyStart(entry)));
    } catch (MessagePackException | DateTimeException e) {
      throw new DamagedFileException(
          name, "an entry does not fit its types (" + e.getMessage() + ")", e);
    }
  }
}
