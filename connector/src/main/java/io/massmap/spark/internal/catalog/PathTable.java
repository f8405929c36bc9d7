package io.massmap.spark.internal.catalog;

import io.massmap.format.DamagedFileException;
import io.massmap.format.InvalidInputException;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.cache.EqualLoads;
import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.cache.Reloadable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.MicroBatch;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.source.table.HashTable;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.Destination;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Spark's table object for a path.
 *
 * <p>Spark declares a table's columns itself in a write, for a named table, and in a read with
 * {@code .schema(...)}. It does not say which, and there may be no table yet, so then only a scan
 * needs it open.
 */
public final class PathTable implements SupportsRead, LoadedTable, Reloadable {
  private static final Logger LOG = LoggerFactory.getLogger(PathTable.class);

  private final Format format;
  private final CaseInsensitiveStringMap options;
  private final StructType schema;
  private final List<Transform> partitioning;

  /** The columns as Spark declared them, if it did. */
  private final @Nullable StructType declared;

  private volatile @Nullable ReadableTable opened;
  private volatile @Nullable Location location;
  private final EqualLoads equalLoads = new EqualLoads();

  private PathTable(
      Format format,
      Map<String, String> options,
      StructType schema,
      List<Transform> partitioning,
      @Nullable StructType declared) {
    this.format = format;
    this.options = new CaseInsensitiveStringMap(Options.merge(Map.of(), options));
    this.schema = schema;
    this.partitioning = partitioning;
    this.declared = declared;
  }

  @SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
  static PathTable opened(Format format, Map<String, String> options) {
    ReadableTable found = format.open(options);
    PathTable table =
        new PathTable(format, options, found.schema(), List.of(found.partitioning()), null);
    table.opened = found;
    return table;
  }

  /** Spark would trust a NOT NULL that the stored rows do not keep, and lose their nulls. */
  static PathTable declared(
      Format format, Map<String, String> options, StructType schema, List<Transform> partitioning) {
    PathTable table = new PathTable(format, options, schema.asNullable(), partitioning, schema);
    table.opened = table.tryOpen();
    return table;
  }

  /**
   * {@code properties} are those that a catalog has recorded, and {@code ofRead} the options of
   * this read.
   */
  static PathTable named(
      Format format,
      Map<String, String> properties,
      Map<String, String> ofRead,
      StructType listed,
      List<Transform> partitioning) {
    Map<String, String> options =
        Options.merge(new TableProperties(properties).forOpening(format.readOptions()), ofRead);
    PathTable table = declared(format, options, listed, partitioning);
    if (!ofRead.isEmpty() || (listed.isEmpty() && !table.mayBeUnwritten())) {
      table.loaded();
    }
    ReadableTable found = table.opened;
    if (found == null || !(found.source() instanceof HashTable source)) {
      return found != null && listed.isEmpty() ? opened(format, options) : table;
    }
    TableDefinition stored = source.manifest().definition();
    StructType columns =
        ofRead.isEmpty()
            ? NamedColumns.of(listed, stored, options.containsKey(NamedColumns.SHOWS_ALL))
            : NamedColumns.ofEarlier(listed, Partitioning.columnsOf(partitioning), stored);
    PathTable current =
        new PathTable(
            format,
            new TableProperties(options).besides(stored),
            columns.asNullable(),
            List.of(found.partitioning()),
            columns);
    current.opened = found;
    return current;
  }

  /**
   * Returns this table at the version that a read's options choose, if it was loaded without them.
   */
  public Optional<PathTable> chosenBy(CaseInsensitiveStringMap ofRead) {
    Map<String, String> choice =
        Stream.of(Options.VERSION_AS_OF, Options.TIMESTAMP_AS_OF)
            .filter(ofRead::containsKey)
            .collect(Collectors.toMap(name -> name, ofRead::get));
    if (choice.keySet().stream().allMatch(options::containsKey)) {
      return Optional.empty();
    }
    return Optional.of(
        declared == null
            ? opened(format, Options.merge(options, choice))
            : named(format, options.asCaseSensitiveMap(), choice, declared, partitioning));
  }

  CaseInsensitiveStringMap options() {
    return options;
  }

  boolean isDeclared() {
    return declared != null;
  }

  /** The columns for a table that has no files yet. */
  public StructType declaredSchema() {
    return declared == null
        ? schema.asNullable()
        : CharVarcharUtils.replaceCharVarcharWithStringInSchema(declared);
  }

  Destination<HashManifest> destination() {
    return Destination.inspect(
        SparkSession.active(), new Options(options, List.of()), HashManifest.class);
  }

  /** The version that was loaded; null for a named table that has no files yet. */
  @Nullable HashManifest loadedVersion() {
    if (isUnwritten()) {
      return null;
    }
    if (loaded().source() instanceof HashTable source) {
      return source.manifest();
    }
    throw new InvalidInputException(
        "Cannot change " + name(),
        "these files are not a table, and so have no versions; export them as one first");
  }

  /** The same, or nothing if there is no table with versions. */
  public Optional<HashManifest> manifest() {
    ReadableTable table = opened;
    return table != null && table.source() instanceof HashTable source
        ? Optional.of(source.manifest())
        : Optional.empty();
  }

  /** The values of the partition columns in each partition that has files. */
  List<List<@Nullable Object>> partitions() {
    return isUnwritten() ? List.of() : loaded().source().partitions();
  }

  /** Reads that version whatever comes later, with the given columns. */
  Table pinned(StructType columns) {
    return (declared == null ? fit(loaded()) : loaded().withSchema(columns)).pinned();
  }

  private ReadableTable loaded() {
    ReadableTable table = opened;
    if (table == null) {
      table = format.open(options);
      opened = table;
    }
    return table;
  }

  /** A named table has its columns and its key in a catalog, and no file until it gets rows. */
  public boolean isUnwritten() {
    refuseIfLost();
    return mayBeUnwritten() && destination().isEmpty();
  }

  /** Refuses a named table that has had files, and has no manifest now. */
  void refuseIfLost() {
    if (mayBeUnwritten()) {
      Destination<HashManifest> folder = destination();
      if (folder.isEmpty() && (WrittenMark.wasWritten(this) || folder.hasParts())) {
        throw new DamagedFileException(
            folder.location().toString(),
            "the table has been written, but has no manifest in _massmap; only INSERT OVERWRITE can write it now");
      }
    }
  }

  private boolean mayBeUnwritten() {
    return opened == null
        && (options.containsKey(Options.KEY) || options.containsKey(Options.RANGE))
        && options.containsKey(Options.PATH);
  }

  @Override
  public Location location() {
    Location known = location;
    if (known == null) {
      known = GivenPath.folder(SparkSession.active(), new Options(options, List.of()));
      location = known;
    }
    return known;
  }

  @Override
  public Change reload() {
    ReadableTable before = opened;
    ReadableTable after = tryOpen();
    if (after != null && after.equals(before)) {
      return Change.NONE;
    }
    if (after == null || fits(after)) {
      opened = after;
      return after == null ? Change.COLUMNS : Change.ROWS;
    }
    LOG.warn(
        "The columns of {} have changed. DataFrames stay at {} until they are loaded again",
        after.name(),
        name());
    if (declared == null) {
      TempViews.recreate(SparkSession.active(), this, format);
    }
    return Change.COLUMNS;
  }

  @Override
  public EqualLoads equalLoads() {
    return equalLoads;
  }

  @Override
  public PathTable source() {
    return this;
  }

  private boolean fits(ReadableTable table) {
    try {
      fit(table);
      return true;
    } catch (InvalidInputException e) {
      return false;
    }
  }

  private ReadableTable fit(ReadableTable table) {
    return declared == null ? table.fitting(schema) : table.withSchema(schema);
  }

  /** Returns what is at the path now, if it opens. Any failure recurs in a scan. */
  private @Nullable ReadableTable tryOpen() {
    try {
      return format.open(options);
    } catch (MassMapException | UncheckedIOException e) {
      return null;
    }
  }

  @Override
  public String name() {
    ReadableTable table = opened;
    return table == null ? format.shortName() + " " + options.get(Options.PATH) : table.name();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires it.
  public StructType schema() {
    return schema;
  }

  @Override
  public Transform[] partitioning() {
    return partitioning.toArray(new Transform[0]);
  }

  @Override
  public Map<String, String> properties() {
    ReadableTable table = opened;
    return Options.merge(
        table == null ? Map.of() : table.properties(),
        Map.of(TableCatalog.PROP_PROVIDER, format.shortName()));
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  /** In {@code spark.read().option(...).table(...)}, the choice of a version comes only now. */
  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap scanOptions) {
    if (format.asksForHistory(Options.merge(options, scanOptions))) {
      throw new InvalidInputException(
          "option 'history'",
          "a history cannot be read with a schema; use load(path) with no schema, or massmap.`path`.history");
    }
    ReadableTable table = opened;
    if (table == null
        || Options.OF_VERSIONS.stream()
            .anyMatch(name -> scanOptions.containsKey(name) && !options.containsKey(name))) {
      table = format.open(Options.merge(scanOptions, options));
    }
    CachedTables.watchIfCaching(SparkSession.active(), this);
    return fit(table)
        .newScanBuilder(new CaseInsensitiveStringMap(Options.merge(options, scanOptions)));
  }

  /** In a stream, Spark would otherwise serve another load's cached rows for ever. */
  @Override
  public boolean equals(@Nullable Object other) {
    if (this == other) {
      return true;
    }
    if (!(other instanceof PathTable table
        && opened != null
        && Objects.equals(opened, table.opened)
        && schema.equals(table.schema)
        && MicroBatch.current().isEmpty())) {
      return false;
    }
    EqualLoads.linkIfCaching(this, table);
    return true;
  }

  @Override
  public int hashCode() {
    return schema.hashCode();
  }
}
