package io.massmap.spark;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.NewTable;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.write.Alteration;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.WriteIntent;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCatalogCapability;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.catalog.TableWritePrivilege;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.Option;

/** Tables whose names are their paths, and {@code `path`.history} for each. It stores nothing. */
@SuppressWarnings(
    "deprecation") // The forms that take a StructType are the ones that all Sparks call.
abstract class PathCatalog implements StagingTableCatalog {
  private String name = Format.MASSMAP.shortName();

  @Override
  public void initialize(String catalog, CaseInsensitiveStringMap options) {
    name = catalog;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Set<TableCatalogCapability> capabilities() {
    return Set.of(TableCatalogCapability.SUPPORT_COLUMN_DEFAULT_VALUE);
  }

  @Override
  public Identifier[] listTables(String[] namespace) {
    return new Identifier[0];
  }

  @Override
  public boolean tableExists(Identifier table) {
    return table.namespace().length == 0
        && !Destination.isFree(SparkSession.active(), Map.of(Options.PATH, table.name()));
  }

  @Override
  public Table loadTable(Identifier table) {
    return load(table, Map.of());
  }

  /** {@code saveAsTable} learns from this exception that it has to create the table. */
  @Override
  public Table loadTable(Identifier table, Set<TableWritePrivilege> privileges)
      throws NoSuchTableException {
    if (table.namespace().length == 0 && !tableExists(table)) {
      throw new NoSuchTableException(table);
    }
    return loadTable(table);
  }

  @Override
  public Table loadTable(Identifier table, String version) {
    return load(table, Map.of(Options.VERSION_AS_OF, version));
  }

  @Override
  public Table loadTable(Identifier table, long micros) {
    return load(
        table,
        Map.of(Options.TIMESTAMP_AS_OF, Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString()));
  }

  @Override
  public Table createTable(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    stageCreate(table, schema, partitioning, properties).commitStagedChanges();
    return Format.MASSMAP.load(Map.of(Options.PATH, table.name()));
  }

  @Override
  public StagedTable stageCreate(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    return NewTable.atPath(
        pathOf(table), schema, partitioning, properties, WriteIntent.Kind.CREATE);
  }

  @Override
  public StagedTable stageReplace(
      Identifier table, StructType schema, Transform[] partitioning, Map<String, String> properties)
      throws NoSuchTableException {
    if (!tableExists(table)) {
      throw new NoSuchTableException(table);
    }
    return stageCreateOrReplace(table, schema, partitioning, properties);
  }

  @Override
  public StagedTable stageCreateOrReplace(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    return NewTable.atPath(
        pathOf(table), schema, partitioning, properties, WriteIntent.Kind.REPLACE);
  }

  @Override
  public Table alterTable(Identifier table, TableChange... changes) {
    SparkSession spark = SparkSession.active();
    new Alteration(List.of(changes))
        .commit(
            spark,
            GivenPath.folder(spark, new Options(Map.of(Options.PATH, pathOf(table)), List.of())));
    return loadTable(table);
  }

  @Override
  public boolean dropTable(Identifier table) {
    throw new InvalidInputException(
        "Cannot drop " + table.name(),
        "it is a path, not a catalog table; delete its folder, or use DELETE FROM to empty it");
  }

  @Override
  public void renameTable(Identifier table, Identifier renamed) {
    throw new InvalidInputException(
        "Cannot rename " + table.name(), "its name is its path; move its folder, or clone it");
  }

  Table load(Identifier table, Map<String, String> options) {
    if (table.namespace().length == 1 && table.name().equalsIgnoreCase(Options.HISTORY)) {
      return Format.MASSMAP.load(
          Map.of(Options.PATH, table.namespace()[0], Options.HISTORY, "true"));
    }
    try {
      return Format.MASSMAP.load(Options.merge(options, Map.of(Options.PATH, pathOf(table))));
    } catch (InvalidInputException e) {
      if (table.namespace().length > 0 || tableExists(table)) {
        throw e;
      }
      // After a NoSuchTableException itself, Spark would say that it cannot query this kind of
      // file.
      NoSuchTableException missing = new NoSuchTableException(table);
      throw Scala.raise(
          new AnalysisException(
              missing.getErrorClass(),
              Scala.immutableMap(missing.getMessageParameters()),
              Option.<Throwable>apply(e)));
    }
  }

  private String pathOf(Identifier table) {
    if (table.namespace().length > 0) {
      throw new InvalidInputException(
          name + "." + table,
          "a table of this catalog is a path or a name in a database; write %s.`/some/path` or %<s.database.table"
              .formatted(name));
    }
    return table.name();
  }
}
