package io.massmap.format.api;

import io.massmap.format.MassMapException;
import io.massmap.format.OpenOptions;
import io.massmap.format.internal.bytes.MappingFaults;
import io.massmap.format.internal.bytes.Parallel;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.RowSources;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.OpenParts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds rows by key in a table that Spark exported, or in a massmap, odht or vector file.
 *
 * <pre>{@code
 * try (LookupTable customers = LookupTable.open(Path.of("/lookup/customers"))) {
 *   Optional<String> name = customers.get(42).map(row -> row.get("name", String.class));
 * }
 * }</pre>
 *
 * <p>Open it once and share it between threads. It stays at its version until {@link #refresh}, and
 * each call reads one version only. Local files are mapped, and must not be changed in place.
 */
public final class LookupTable implements AutoCloseable {
  private final ResolvedPath resolved;
  private final OpenOptions options;
  private final OpenParts files;

  /** Earlier versions, for as long as a call may be reading them. Guarded by this. */
  private final List<Loaded> retired = new ArrayList<>();

  private volatile @Nullable Loaded current;

  private record Loaded(RowSource rows, AtomicInteger calls) {}

  private LookupTable(ResolvedPath resolved, OpenOptions options) {
    this.resolved = resolved;
    this.options = options;
    this.files = new OpenParts(resolved.folder());
  }

  /** Opens the newest version of a local table, or a local file. It needs no Hadoop. */
  public static LookupTable open(Path path) throws IOException {
    return open(path, OpenOptions.defaults());
  }

  /** Opens a local table or file. It needs no Hadoop. */
  public static LookupTable open(Path path, OpenOptions options) throws IOException {
    return open(ResolvedPath.of(path), options);
  }

  static LookupTable open(ResolvedPath resolved, OpenOptions options) throws IOException {
    LookupTable table = new LookupTable(resolved, options);
    table.load();
    return table;
  }

  /** Returns the version that lookups read now, or 0 for a file. */
  public long version() {
    return read(RowSource::version);
  }

  /** Returns the columns, in order. */
  public List<Column> columns() {
    return read(rows -> describe(rows.columns()));
  }

  /**
   * Returns the columns that a key has values for: any partition columns, then the table's key, and
   * in a range table its first range column, whose value is the point to look up.
   */
  public List<Column> keyColumns() {
    return read(rows -> describe(rows.keyColumns()));
  }

  /**
   * Returns the row with a key. A key's rows have no order, so of several this is any one, and
   * after a compaction it may be another.
   *
   * <p>In a table of intervals, the rows at a point are those that hold it. Both bounds count, and
   * a null one is open. This returns the one that starts last. In a table of points, they are the
   * rows at the last point that is not after the given one.
   *
   * @param key a value for each of {@link #keyColumns}, of the class that {@link Row} would give,
   *     though any integer will do for any number; or one {@code List} of those values
   * @throws io.massmap.format.InvalidInputException if the key has another number of values, or
   *     other classes
   */
  public Optional<Row> get(@Nullable Object @Nullable ... key) {
    return Optional.ofNullable(firstRows(asOneKey(key))[0]);
  }

  /**
   * Returns every row with a key, which is given as for {@link #get}. Intervals are sorted by
   * start, descending.
   */
  public List<Row> getAll(@Nullable Object @Nullable ... key) {
    return batchGetAll(asOneKey(key)).get(0);
  }

  /**
   * Returns what {@link #get} would for each key, all from one version, and much faster.
   *
   * @param keys each a {@code List} of values or, if there is one key column, just the value
   */
  public List<Optional<Row>> batchGet(List<?> keys) {
    List<Optional<Row>> found = new ArrayList<>(keys.size());
    for (Row row : firstRows(keys)) {
      found.add(Optional.ofNullable(row));
    }
    return Collections.unmodifiableList(found);
  }

  /** Returns all the rows of each key, which is given as for {@link #batchGet}. */
  public List<List<Row>> batchGetAll(List<?> keys) {
    List<List<Row>> found = Stream.<List<Row>>generate(ArrayList::new).limit(keys.size()).toList();
    read(
        source -> {
          source.find(
              indexed(keys), (row, key) -> found.get(key).add(new Row(source.version(), row)));
          return source;
        });
    return found.stream().map(List::copyOf).toList();
  }

  /** Passes every row of one version to an action, in no particular order. */
  public void forEach(Consumer<? super Row> action) {
    read(
        source -> {
          source.scan(row -> action.accept(new Row(source.version(), row)));
          return source;
        });
  }

  /**
   * Moves to the version that opening the table would give now, or to the file that has replaced
   * this one. Lookups are not blocked. Every new file is opened first, and if one cannot be, the
   * table stays as it was.
   *
   * @return whether it moved
   */
  public synchronized boolean refresh() throws IOException {
    requireOpen(current);
    return load();
  }

  /** Closes the files. A call that is running may fail. */
  @Override
  public synchronized void close() {
    current = null;
    retired.clear();
    files.close();
  }

  private static List<?> asOneKey(@Nullable Object @Nullable [] key) {
    // Java passes a bare null in place of the array.
    return Collections.singletonList(
        key == null ? null : key.length == 1 ? key[0] : Arrays.asList(key));
  }

  private static List<?> indexed(List<?> keys) {
    return keys instanceof RandomAccess ? keys : new ArrayList<>(keys);
  }

  private @Nullable Row[] firstRows(List<?> keys) {
    @Nullable Row[] rows = new Row[keys.size()];
    return read(
        source -> {
          long version = source.version();
          source.find(
              indexed(keys),
              (row, key) -> {
                if (rows[key] == null) {
                  rows[key] = new Row(version, row);
                }
              });
          return rows;
        });
  }

  private synchronized boolean load() throws IOException {
    Loaded before = current;
    try {
      RowSource rows = RowSources.open(resolved, options, files);
      if (before != null
          && rows.version() == before.rows.version()
          && rows.files().equals(before.rows.files())) {
        return false;
      }
      Parallel.forEach(rows.files().size(), file -> files.forLookups(rows.files().get(file)));
      current = new Loaded(rows, new AtomicInteger());
      Stream.ofNullable(before).forEach(retired::add);
      return true;
    } finally {
      retired.removeIf(old -> old.calls.get() == 0);
      files.keepOnly(
          Stream.concat(retired.stream(), Stream.ofNullable(current))
              .<StoredFile<?>>flatMap(loaded -> loaded.rows.files().stream())
              .collect(Collectors.toSet()));
    }
  }

  /** A version that is still the current one once the call has been counted cannot be closed. */
  @SuppressWarnings("ReferenceEquality") // The same load, not an equal one.
  private <T> T read(Function<RowSource, T> call) {
    while (true) {
      Loaded loaded = requireOpen(current);
      loaded.calls.incrementAndGet();
      try {
        if (loaded == current) {
          return guarded(call, loaded.rows);
        }
      } finally {
        loaded.calls.decrementAndGet();
      }
    }
  }

  private <T> T guarded(Function<RowSource, T> call, RowSource rows) {
    try {
      try {
        return call.apply(rows);
      } finally {
        MappingFaults.surface();
      }
    } catch (InternalError e) {
      if (!MappingFaults.isOne(e)) {
        throw e;
      }
      // Opening a file checks its length.
      rows.files().forEach(file -> file.rangedBytes(resolved.folder()).close());
      throw new MassMapException(
          "A mapped file of " + resolved + " could not be read. Check the disk.", e);
    }
  }

  private Loaded requireOpen(@Nullable Loaded loaded) {
    if (loaded == null) {
      throw new IllegalStateException(resolved + " has been closed");
    }
    return loaded;
  }

  private static List<Column> describe(List<Field> fields) {
    return fields.stream().map(field -> new Column(field.name(), field.type().name())).toList();
  }
}
