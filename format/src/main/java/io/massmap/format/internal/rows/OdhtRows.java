package io.massmap.format.internal.rows;

import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.odht.OdhtFile;
import io.massmap.format.internal.odht.OdhtHeader;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.FieldType;
import io.massmap.format.internal.store.StoredFile;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An odht file, whose keys and values are bytes. */
public record OdhtRows(StoredFile<OdhtFile> stored, OdhtFile file) implements RowSource {
  private static final Field KEY =
      new Field("key", FieldType.simple("binary", FieldType.Kind.PLAIN, KeyField.BYTE_BUF));
  private static final int SLOTS_PER_READ = 1024;

  @Override
  public long version() {
    return 0;
  }

  @Override
  public List<Field> columns() {
    return List.of(KEY, new Field("value", KEY.type()));
  }

  @Override
  public List<Field> keyColumns() {
    return List.of(KEY);
  }

  @Override
  public List<StoredFile<OdhtFile>> files() {
    return List.of(stored);
  }

  @Override
  public void lookUp(
      List<? extends List<?>> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    List<Integer> positions =
        IntStream.range(0, keys.size())
            .filter(i -> Keys.write(KEY, keys.get(i).get(0), new MessagePackWriter()))
            .boxed()
            .toList();
    List<byte[]> sought = positions.stream().map(i -> (byte[]) keys.get(i).get(0)).toList();
    List<byte @Nullable []> values = file.batchGet(sought);
    for (int i = 0; i < sought.size(); i++) {
      byte[] value = values.get(i);
      if (value != null) {
        found.accept(row(sought.get(i), value), positions.get(i));
      }
    }
  }

  @Override
  public void scan(Consumer<Map<String, @Nullable Object>> rows) {
    OdhtHeader header = file.header();
    int step = (int) Math.min(SLOTS_PER_READ, header.slots());
    byte[] entries = new byte[step * header.entryWidth()];
    for (long slot = 0; slot < header.slots(); slot += step) {
      int end = file.scan(slot, step, entries) * header.entryWidth();
      for (int at = 0; at < end; at += header.entryWidth()) {
        int split = at + header.keyWidth();
        rows.accept(
            row(
                Arrays.copyOfRange(entries, at, split),
                Arrays.copyOfRange(entries, split, at + header.entryWidth())));
      }
    }
  }

  private static Map<String, @Nullable Object> row(byte[] key, byte[] value) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    row.put(KEY.name(), key);
    row.put("value", value);
    return row;
  }
}
