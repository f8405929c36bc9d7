package io.massmap.format.internal.rows;

import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.FieldType;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorFile;
import io.massmap.format.internal.vector.VectorShape;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table or a file of vectors. A value is a number, or an array of a primitive type. */
public final class VectorRows implements RowSource {
  private static final Field INDEX =
      new Field("index", FieldType.simple("long", FieldType.Kind.PLAIN, KeyField.I64));
  private static final int BYTES_PER_READ = 1 << 20;

  private final long version;
  private final VectorShape shape;
  private final List<? extends StoredFile<VectorFile>> files;
  private final PartOpener opener;

  /** The file that starts at each index. An empty one is left out. */
  private final TreeMap<Long, StoredFile<VectorFile>> starts = new TreeMap<>();

  private long rows;

  VectorRows(
      long version,
      VectorShape shape,
      List<? extends StoredFile<VectorFile>> files,
      List<Long> rowsOfFiles,
      PartOpener opener) {
    this.version = version;
    this.shape = shape;
    this.files = files;
    this.opener = opener;
    for (int i = 0; i < files.size(); i++) {
      if (rowsOfFiles.get(i) > 0) {
        starts.put(rows, files.get(i));
        rows += rowsOfFiles.get(i);
      }
    }
  }

  public long rows() {
    return rows;
  }

  /** The rows of each file that has any. */
  public List<Long> rowsOfFiles() {
    return starts.keySet().stream().map(start -> endOf(start) - start).toList();
  }

  public VectorShape shape() {
    return shape;
  }

  @Override
  public long version() {
    return version;
  }

  @Override
  public List<Field> columns() {
    return List.of(INDEX, new Field("value", FieldType.plain(shape.toString())));
  }

  @Override
  public List<Field> keyColumns() {
    return List.of(INDEX);
  }

  @Override
  public List<? extends StoredFile<?>> files() {
    return files;
  }

  @Override
  public void lookUp(
      List<? extends List<?>> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    long[] indexes = keys.stream().mapToLong(key -> indexOf(key.get(0))).toArray();
    Map<Long, List<Integer>> positionsByStart =
        IntStream.range(0, indexes.length)
            .filter(i -> indexes[i] >= 0 && indexes[i] < rows)
            .boxed()
            .collect(Collectors.groupingBy(i -> starts.floorKey(indexes[i])));
    positionsByStart.forEach(
        (start, positions) -> {
          ByteBuffer elements =
              fileAt(start).gather(positions.stream().mapToLong(i -> indexes[i] - start).toArray());
          positions.forEach(i -> found.accept(row(indexes[i], elements), i));
        });
  }

  @Override
  public void scan(Consumer<Map<String, @Nullable Object>> all) {
    int step = Math.max(1, BYTES_PER_READ / shape.rowSize());
    for (long start : starts.keySet()) {
      for (long first = start; first < endOf(start); first += step) {
        int count = (int) Math.min(step, endOf(start) - first);
        ByteBuffer elements = fileAt(start).rows(first - start, count);
        for (int i = 0; i < count; i++) {
          all.accept(row(first + i, elements));
        }
      }
    }
  }

  private static long indexOf(@Nullable Object given) {
    MessagePackWriter out = new MessagePackWriter();
    return Keys.write(INDEX, given, out) ? new MessagePackReader(out.buffer()).readLong() : -1;
  }

  private long endOf(long start) {
    return Objects.requireNonNullElse(starts.higherKey(start), rows);
  }

  private VectorFile fileAt(long start) {
    return opener.forLookups(Objects.requireNonNull(starts.get(start)));
  }

  /** Reads the next row from {@code elements}. */
  private Map<String, @Nullable Object> row(long index, ByteBuffer elements) {
    Class<?> type =
        switch (shape.type()) {
          case BYTE -> byte.class;
          case UBYTE, SHORT -> short.class;
          case INT -> int.class;
          case LONG -> long.class;
          case HALF, FLOAT -> float.class;
          case DOUBLE -> double.class;
        };
    Object array = java.lang.reflect.Array.newInstance(type, shape.dimension());
    fill(array, elements.slice().order(elements.order()));
    elements.position(elements.position() + shape.rowSize());
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    row.put(INDEX.name(), index);
    row.put("value", shape.isArray() ? array : java.lang.reflect.Array.get(array, 0));
    return row;
  }

  private void fill(Object array, ByteBuffer from) {
    IntStream each = IntStream.range(0, shape.dimension());
    switch (shape.type()) {
      case BYTE -> from.get((byte[]) array);
      case UBYTE -> each.forEach(i -> ((short[]) array)[i] = (short) (from.get() & 0xff));
      case SHORT -> from.asShortBuffer().get((short[]) array);
      case INT -> from.asIntBuffer().get((int[]) array);
      case LONG -> from.asLongBuffer().get((long[]) array);
      case HALF ->
          each.forEach(i -> ((float[]) array)[i] = ElementType.halfToFloat(from.getShort()));
      case FLOAT -> from.asFloatBuffer().get((float[]) array);
      case DOUBLE -> from.asDoubleBuffer().get((double[]) array);
    }
  }
}
