package io.massmap.spark.internal.catalog;

import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.HistoryTable;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.read.VersionChoice;
import io.massmap.spark.internal.shim.Callers;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.source.foreign.ForeignFiles;
import io.massmap.spark.internal.source.odht.OdhtExport;
import io.massmap.spark.internal.source.odht.OdhtOptions;
import io.massmap.spark.internal.source.odht.OdhtTable;
import io.massmap.spark.internal.source.table.HashTable;
import io.massmap.spark.internal.source.vector.VectorExport;
import io.massmap.spark.internal.source.vector.VectorPaths;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The three data sources: how each opens what is at a path, and how it saves rows. */
public enum Format {
  MASSMAP("massmap", "io.massmap.spark.MassMapSource") {
    @Override
    List<String> readOptions() {
      return Stream.concat(Options.OF_TABLES.stream(), Options.OF_VERSIONS.stream()).toList();
    }

    @Override
    ReadableTable open(GivenPath path, Options options) throws IOException {
      VersionChoice choice = new VersionChoice(options);
      Optional<ReadableTable> table =
          path.isFolder()
              ? choice.open(
                  path.asFolder(),
                  HashManifest.class,
                  manifest -> HashTable.of(path.asFolder(), manifest))
              : Optional.empty();
      if (table.isPresent()) {
        return table.get();
      }
      VersionChoice.refuseForFiles(options);
      return ReadableTable.ofChangingFiles(() -> ForeignFiles.open(path));
    }

    @Override
    public void save(Dataset<Row> data, SaveMode mode, Map<String, String> options) {
      new WriteRequest(data.sparkSession(), options, WriteIntent.of(mode)).write(data);
    }
  },

  VECTOR("mmap-vector", "io.massmap.spark.VectorSource") {
    @Override
    List<String> readOptions() {
      return VectorPaths.OPTIONS;
    }

    @Override
    ReadableTable open(GivenPath path, Options options) throws IOException {
      return VectorPaths.open(path, options);
    }

    @Override
    public void save(Dataset<Row> data, SaveMode mode, Map<String, String> options)
        throws IOException {
      VectorExport.save(data, mode, options);
    }
  },

  ODHT("odht", "io.massmap.spark.OdhtSource") {
    @Override
    List<String> readOptions() {
      return OdhtOptions.NAMES;
    }

    @Override
    ReadableTable open(GivenPath path, Options options) throws IOException {
      Optional<OdhtHash> hash = OdhtOptions.hash(options);
      options.refuseProblems("Cannot read", List.of());
      return ReadableTable.ofChangingFiles(() -> OdhtTable.open(path, hash));
    }

    @Override
    public void save(Dataset<Row> data, SaveMode mode, Map<String, String> options)
        throws IOException {
      OdhtExport.save(data, mode, new CaseInsensitiveStringMap(options));
    }
  };

  private final String shortName;
  private final String className;

  Format(String shortName, String className) {
    this.shortName = shortName;
    this.className = className;
  }

  /** Finds the format that {@code USING} names, by its short name or its class. */
  static Optional<Format> named(String provider) {
    return Arrays.stream(values())
        .filter(
            format ->
                provider.equalsIgnoreCase(format.shortName)
                    || provider.equalsIgnoreCase(format.className))
        .findAny();
  }

  public String shortName() {
    return shortName;
  }

  public abstract void save(Dataset<Row> data, SaveMode mode, Map<String, String> options)
      throws IOException;

  /** The names of the options of a read. */
  abstract List<String> readOptions();

  /** Opens what is at a path, with all its columns, having refused any invalid options. */
  abstract ReadableTable open(GivenPath path, Options options) throws IOException;

  ReadableTable open(Map<String, String> values) {
    Options options = checked(values);
    try {
      return open(new GivenPath(SparkSession.active(), options), options);
    } catch (IOException e) {
      throw new StorageException("Cannot read " + options.path().orElseThrow(), e);
    }
  }

  /** Opens a table, or its history. */
  public Table load(Map<String, String> values) {
    return asksForHistory(values)
        ? new HistoryTable(GivenPath.folder(SparkSession.active(), checked(values)))
        : present(PathTable.opened(this, values));
  }

  /** Returns a table whose columns Spark has declared, and which need not exist yet. */
  public Table declare(
      StructType schema, List<Transform> partitioning, Map<String, String> values) {
    return present(
        Callers.include("V2SessionCatalog", "loadTable")
            ? PathTable.named(this, values, Map.of(), schema, partitioning)
            : PathTable.declared(this, values, schema, partitioning));
  }

  /** Opens a table of Spark's own catalog, with the options that choose a version, if any. */
  public Table load(CatalogTable entry, Map<String, String> ofRead) {
    PathTable table = named(entry, ofRead);
    return this == MASSMAP ? new KeyedTable(table, entry) : table;
  }

  public PathTable named(CatalogTable entry, Map<String, String> ofRead) {
    return PathTable.named(
        this,
        SparkCatalog.propertiesOf(entry),
        ofRead,
        entry.schema(),
        Partitioning.of(Scala.list(entry.partitionColumnNames())));
  }

  /** Refuses any unknown option too. */
  boolean asksForHistory(Map<String, String> values) {
    Options options = checked(values);
    boolean history = options.flag(Options.HISTORY).orElse(false);
    options.refuseProblems("Cannot read", List.of());
    return history;
  }

  /** Refuses any option that a read does not know. */
  public Options checked(Map<String, String> values) {
    Options options = new Options(values, readOptions());
    options.refuseProblems("Cannot read", List.of());
    return options;
  }

  /** Only a massmap table can be changed by SQL. */
  private Table present(PathTable table) {
    return this == MASSMAP ? new KeyedTable(table, null) : table;
  }
}
