package io.massmap.format.internal.rows;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.entry.EntryStream;
import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.FieldType;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.PartOpener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One massmap file, with the columns {@code key} and {@code value}. A tuple is a list. */
public final class FileRows implements RowSource {
  private static final int BATCH_SIZE = 256;

  /** A lookup has buffers, so one that has ended well is used again. */
  private final Queue<BatchLookup> idle = new ConcurrentLinkedQueue<>();

  private final String name;
  private final StoredFile<MassMap> file;
  private final MassMap map;
  private final boolean isTuple;

  /** Empty if the type of the keys is not known. */
  private final List<Field> key = new ArrayList<>();

  private final FieldType value;

  FileRows(String name, StoredFile<MassMap> file, PartOpener opener) {
    this.name = name;
    this.file = file;
    this.map = opener.forLookups(file);
    this.isTuple = map.keyType().filter(KeyType::isTuple).isPresent();
    for (KeyField field : map.keyType().map(KeyType::fields).orElse(List.of())) {
      key.add(new Field(isTuple ? "key._" + (key.size() + 1) : "key", FieldType.of(field)));
    }
    String valueType = map.info().valueType();
    this.value =
        Stream.of(KeyField.I128, KeyField.U128)
            .filter(field -> field.rustName().equals(valueType))
            .findAny()
            .map(FieldType::of)
            .orElse(FieldType.plain(valueType));
  }

  public MassMap map() {
    return map;
  }

  @Override
  public long version() {
    return 0;
  }

  @Override
  public List<Field> columns() {
    return List.of(
        new Field(
            "key",
            FieldType.plain(map.keyType().map(KeyType::rustName).orElse(map.info().keyType()))),
        new Field("value", value));
  }

  @Override
  public List<Field> keyColumns() {
    return key.isEmpty() ? columns().subList(0, 1) : List.copyOf(key);
  }

  @Override
  public List<StoredFile<MassMap>> files() {
    return List.of(file);
  }

  @Override
  public void scan(Consumer<Map<String, @Nullable Object>> rows) {
    scan(map.entries(), rows);
  }

  /** Gives each of a stream's entries as a row. */
  public void scan(EntryStream stream, Consumer<Map<String, @Nullable Object>> rows) {
    Entries entries = new Entries(BATCH_SIZE);
    while (stream.next(entries)) {
      for (int i = 0; i < entries.size(); i++) {
        rows.accept(decode(entries, i));
      }
    }
  }

  @Override
  public void lookUp(
      List<? extends List<?>> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    BatchLookup lookup = Objects.requireNonNullElseGet(idle.poll(), map::newLookup);
    Entries entries = new Entries(Math.max(1, Math.min(keys.size(), BATCH_SIZE)));
    EncodedKeys batch = new EncodedKeys();
    int[] positions = new int[entries.capacity()];
    for (int from = 0; from < keys.size(); from += BATCH_SIZE) {
      batch.clear();
      for (int i = from; i < Math.min(from + BATCH_SIZE, keys.size()); i++) {
        if (Keys.add(key, isTuple, keys.get(i), batch)) {
          positions[batch.size() - 1] = i;
        }
      }
      for (lookup.start(batch); lookup.next(entries); ) {
        for (int i = 0; i < entries.size(); i++) {
          found.accept(decode(entries, i), positions[entries.keyNumber(i)]);
        }
      }
    }
    idle.add(lookup);
  }

  private Map<String, @Nullable Object> decode(Entries entries, int entry) {
    try {
      return read(new MessagePackReader().pointTo(entries.data(), entries.keyStart(entry)));
    } catch (MessagePackException e) {
      throw new DamagedFileException(
          name, "an entry does not fit its types (" + e.getMessage() + ")", e);
    }
  }

  private Map<String, @Nullable Object> read(MessagePackReader in) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    row.put(
        "key",
        isTuple
            ? new ArrayList<>(FieldType.readFields(key, in, false).values())
            : keyColumns().get(0).type().read(in, false));
    row.put("value", value.read(in, false));
    return row;
  }
}
