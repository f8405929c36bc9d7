package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.NamedColumns;
import io.massmap.spark.internal.catalog.NewTable;
import io.massmap.spark.internal.catalog.Partitioning;
import io.massmap.spark.internal.catalog.PathTable;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.catalog.TableProperties;
import io.massmap.spark.internal.catalog.WrittenMark;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.shim.CatalogEntries;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.WriteIntent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.catalog.CatalogUtils;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** {@code CREATE} or {@code REPLACE} of a named table. */
final class NamedCreation {
  private final SparkSession spark;
  private final SparkCatalog catalog;
  private final TableIdentifier name;
  private final StructType columns;
  private final List<Transform> partitioning;
  private final Map<String, String> properties;
  private final Option<String> location;

  NamedCreation(
      SparkSession spark,
      Identifier name,
      StructType columns,
      Transform[] partitioning,
      Map<String, String> given) {
    this.spark = spark;
    this.catalog = new SparkCatalog(spark);
    this.name = SparkCatalog.nameOf(name);
    this.columns = CharVarcharUtils.replaceCharVarcharWithStringInSchema(columns);
    this.partitioning = List.of(partitioning);
    this.properties = NewTable.withStreamOptions(given);
    properties.put(NamedColumns.SHOWS_ALL, "true");
    this.location = Option.apply(properties.remove(TableCatalog.PROP_LOCATION));
    if (!SparkCatalog.isMassMap(
        Option.apply(
            properties.getOrDefault(TableCatalog.PROP_PROVIDER, Format.MASSMAP.shortName())))) {
      throw new InvalidInputException(
          "Cannot create " + name,
          "the catalog massmap has only massmap tables; leave out USING, or the catalog's name");
    }
    if (!catalog.hasDatabase(name.namespace()[0])) {
      throw Scala.raise(new NoSuchNamespaceException(name.namespace()));
    }
  }

  /** The record for a statement with no query. Nothing is written. */
  CatalogTable checkedEntry() {
    String folder = catalog.folderOf(name, location);
    Map<String, String> options =
        Options.merge(optionsAt(folder), Partitioning.asOption(partitioning));
    CatalogTable entry = entry(folder, columns, partitioning);
    if (!columns.isEmpty() && Destination.isFree(spark, options)) {
      new CreateTableCheck(spark, catalog).checkDefinition(folder, columns, options);
      return entry;
    }
    if (location.isEmpty() && !columns.isEmpty()) {
      throw holdsData();
    }
    Format.MASSMAP.checked(options);
    PathTable found = Format.MASSMAP.named(entry, Map.of());
    found.manifest().ifPresent(this::checkFits);
    if (!columns.isEmpty() && columns.size() < found.schema().size()) {
      properties.remove(NamedColumns.SHOWS_ALL);
    }
    return entry(
        folder,
        columns.isEmpty() ? found.declaredSchema() : columns,
        List.of(found.partitioning()));
  }

  /** {@code old} is the record that is to be replaced, if any. */
  StagedTable stage(@Nullable CatalogTable old) {
    String folder =
        old == null ? catalog.folderOf(name, location) : CatalogUtils.URIToString(old.location());
    return new NewTable(
        folder,
        columns,
        partitioning,
        withOptionsOf(old),
        new NewTable.Owner() {
          @Override
          public WriteIntent intent() {
            checkWritable(old, folder);
            return WriteIntent.of(old == null ? WriteIntent.Kind.CREATE : WriteIntent.Kind.REPLACE);
          }

          @Override
          public void commit(boolean isWritten, Runnable writeNoRows) {
            if (!isWritten
                && (old == null || old.tableType().equals(CatalogTableType.EXTERNAL()))) {
              repoint(old);
              return;
            }
            if (!isWritten) {
              writeNoRows.run();
            }
            record(old, folder);
          }
        });
  }

  /** With no query, a name that owns no folder is only pointed elsewhere, and the files stay. */
  private void repoint(@Nullable CatalogTable old) {
    CatalogTable entry = checkedEntry();
    if (old != null) {
      catalog.asPlugin().dropTable(SparkCatalog.identifierOf(old));
    }
    catalog.add(entry);
  }

  private void record(@Nullable CatalogTable old, String folder) {
    properties.put(WrittenMark.WRITTEN_AT, locate(folder).toString());
    CatalogTable entry = entry(folder, columns, partitioning);
    if (old == null) {
      catalog.add(entry);
    } else {
      catalog.update(
          CatalogEntries.withProperties(
              CatalogEntries.withColumns(old, columns, Partitioning.columnsOf(partitioning)),
              Scala.options(entry.properties())));
    }
  }

  private void checkWritable(@Nullable CatalogTable old, String folder) {
    if (old == null && !Destination.isFree(spark, optionsAt(folder))) {
      throw holdsData();
    }
    if (old != null
        && location.isDefined()
        && !locate(catalog.folderOf(name, location)).equals(locate(folder))) {
      throw new InvalidInputException(
          "Cannot replace " + name.unquotedString(),
          "its versions are in " + folder + "; leave out LOCATION, or DROP TABLE first");
    }
  }

  private void checkFits(HashManifest stored) {
    List<String> misfits =
        NamedColumns.misfits(
            columns,
            new ColumnNames(
                RowLayout.of(stored.definition()).schema(), SQLConf.get().caseSensitiveAnalysis()));
    if (!misfits.isEmpty()) {
      throw new InvalidInputException(
          "Cannot create " + name.unquotedString(),
          "the table at its LOCATION lacks %s, or has another type there; leave out the list of columns"
              .formatted(Spelling.list(misfits)));
    }
  }

  /** A replacement keeps the settings by which the folder is reached. */
  private Map<String, String> withOptionsOf(@Nullable CatalogTable old) {
    if (old != null) {
      Map<String, String> kept = new TableProperties(Scala.options(old.properties())).settings();
      kept.forEach(properties::putIfAbsent);
    }
    return properties;
  }

  private CatalogTable entry(String folder, StructType listed, List<Transform> transforms) {
    Map<String, String> recorded = new HashMap<>(properties);
    recorded
        .keySet()
        .removeIf(
            property ->
                Options.OF_CATALOGS.contains(property)
                    && !property.equals(TableCatalog.PROP_COMMENT));
    boolean isExternal =
        location.isDefined()
            && !Boolean.parseBoolean(properties.get(TableCatalog.PROP_IS_MANAGED_LOCATION));
    CatalogTable bare =
        CatalogEntries.of(
            name,
            isExternal,
            Format.MASSMAP.shortName(),
            folder,
            properties.getOrDefault(TableCatalog.PROP_OWNER, ""));
    List<String> partitionBy =
        Partitioning.columnsOf(transforms).stream()
            .flatMap(column -> new ColumnNames(listed, false).find(column).stream())
            .map(StructField::name)
            .toList();
    return CatalogEntries.withProperties(
        CatalogEntries.withColumns(bare, listed, partitionBy), recorded);
  }

  private Location locate(String folder) {
    return GivenPath.folder(spark, new Options(optionsAt(folder), List.of()));
  }

  private Map<String, String> optionsAt(String folder) {
    return Options.merge(
        new TableProperties(properties).forCreating(), Map.of(Options.PATH, folder));
  }

  private InvalidInputException holdsData() {
    return new InvalidInputException(
        "Cannot create " + name.unquotedString(),
        "its folder holds data already; choose another or, if that is a table, name it by CREATE TABLE ... USING massmap LOCATION with no query");
  }
}
