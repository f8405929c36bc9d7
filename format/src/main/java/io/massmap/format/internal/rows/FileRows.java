package io.massmap.format.internal.rows;

import io.massmap.format.internal.key.EncodedKeys;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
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
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One massmap file, with the columns {@code key} and {@code value}. A tuple is a list. */
public final class FileRows extends EntryRows {
  private final StoredFile<MassMap> file;
  private final MassMap map;
  private final boolean isTuple;

  /** Empty if the type of the keys is not known. */
  private final List<Field> key = new ArrayList<>();

  private final FieldType value;

  FileRows(String name, StoredFile<MassMap> file, PartOpener opener) {
    super(name);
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

  @Override
  BatchLookup newLookup() {
    return map.newLookup();
  }

  @Override
  Encoded encode(List<? extends List<?>> keys) {
    EncodedKeys batch = new EncodedKeys();
    List<Integer> positions = new ArrayList<>();
    for (int position = 0; position < keys.size(); position++) {
      if (add(key, isTuple, keys.get(position), batch)) {
        positions.add(position);
      }
    }
    return new Encoded(batch, positions);
  }

  @Override
  Map<String, @Nullable Object> read(MessagePackReader in) {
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
