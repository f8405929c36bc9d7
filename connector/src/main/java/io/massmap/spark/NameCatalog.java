package io.massmap.spark;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.catalog.named.NamedTables;
import io.massmap.spark.internal.option.Options;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NamespaceAlreadyExistsException;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.NamespaceChange;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.SupportsNamespaces;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;

/** Adds to the paths the tables of Spark's own catalog, as {@code database.table}. */
@SuppressWarnings(
    "deprecation") // The forms that take a StructType are the ones that all Sparks call.
abstract class NameCatalog extends PathCatalog implements SupportsNamespaces {
  @Override
  public Identifier[] listTables(String[] namespace) {
    return namespace.length == 1 ? tables().list(namespace[0]) : super.listTables(namespace);
  }

  @Override
  public boolean tableExists(Identifier table) {
    return isName(table) ? tables().isTaken(table) : super.tableExists(table);
  }

  @Override
  public Table createTable(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    if (!isName(table)) {
      return super.createTable(table, schema, partitioning, properties);
    }
    tables().create(table, schema, partitioning, properties);
    return loadTable(table);
  }

  @Override
  public StagedTable stageCreate(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    return isName(table)
        ? tables().stage(table, schema, partitioning, properties, false)
        : super.stageCreate(table, schema, partitioning, properties);
  }

  @Override
  public StagedTable stageCreateOrReplace(
      Identifier table,
      StructType schema,
      Transform[] partitioning,
      Map<String, String> properties) {
    return isName(table)
        ? tables().stage(table, schema, partitioning, properties, true)
        : super.stageCreateOrReplace(table, schema, partitioning, properties);
  }

  @Override
  public Table alterTable(Identifier table, TableChange... changes) {
    if (!isName(table)) {
      return super.alterTable(table, changes);
    }
    tables().alter(table, List.of(changes));
    return loadTable(table);
  }

  @Override
  public boolean dropTable(Identifier table) {
    return isName(table) ? tables().drop(table) : super.dropTable(table);
  }

  @Override
  public void renameTable(Identifier table, Identifier renamed) {
    if (isName(table)) {
      String[] database = renamed.namespace().length == 0 ? table.namespace() : renamed.namespace();
      tables()
          .rename(
              table, Identifier.of(new String[] {database[database.length - 1]}, renamed.name()));
    } else {
      super.renameTable(table, renamed);
    }
  }

  @Override
  public String[][] listNamespaces() throws NoSuchNamespaceException {
    return tables().databases().listNamespaces();
  }

  @Override
  public String[][] listNamespaces(String[] namespace) throws NoSuchNamespaceException {
    return tables().databases().listNamespaces(namespace);
  }

  /** The paths are in the one with no name. */
  @Override
  public Map<String, String> loadNamespaceMetadata(String[] namespace)
      throws NoSuchNamespaceException {
    return namespace.length == 0 ? Map.of() : tables().databases().loadNamespaceMetadata(namespace);
  }

  @Override
  public void createNamespace(String[] namespace, Map<String, String> metadata)
      throws NamespaceAlreadyExistsException {
    tables().databases().createNamespace(namespace, metadata);
  }

  @Override
  public void alterNamespace(String[] namespace, NamespaceChange... changes)
      throws NoSuchNamespaceException {
    tables().databases().alterNamespace(namespace, changes);
  }

  @Override
  public boolean dropNamespace(String[] namespace, boolean cascade) {
    throw new InvalidInputException(
        "Cannot drop " + name() + "." + String.join(".", namespace),
        "the database may have tables that this catalog does not list; drop it in spark_catalog");
  }

  @Override
  Table load(Identifier table, Map<String, String> options) {
    String[] namespace = table.namespace();
    boolean isHistory = table.name().equalsIgnoreCase(Options.HISTORY);
    if (namespace.length == 2 && isHistory) {
      return tables().history(Identifier.of(new String[] {namespace[0]}, namespace[1]));
    }
    // The history of a relative path looks like a name.
    return isName(table)
            && !(isHistory && super.tableExists(Identifier.of(new String[0], namespace[0])))
        ? tables().load(table, options)
        : super.load(table, options);
  }

  private static boolean isName(Identifier table) {
    return table.namespace().length == 1 && table.namespace()[0].matches("\\w+");
  }

  private static NamedTables tables() {
    return new NamedTables(SparkSession.active());
  }
}
