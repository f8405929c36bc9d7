package io.massmap.spark.internal.catalog;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Callers;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.Intent;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.ResolvedTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.catalyst.catalog.CatalogUtils;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.plans.logical.AlterTableCommand;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.CreateTable;
import org.apache.spark.sql.catalyst.plans.logical.CreateTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTable;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.TableSpec;
import org.apache.spark.sql.catalyst.plans.logical.TableSpecBase;
import org.apache.spark.sql.catalyst.plans.logical.V2CreateTablePlan;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.execution.command.CreateTableLikeCommand;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * Refuses the statements by which Spark's own catalog would harm a named table. That catalog asks
 * no data source: it replaces by dropping first, creates by appending to whatever is in the folder,
 * and alters only its own record.
 */
public final class NamedTableCheck {

  /** What {@code saveAsTable} runs for Parquet and its like. Spark 4.0 has no such class. */
  private static final String SAVE_AS_FILE_TABLE = "SaveAsV1TableCommand";

  private final SparkSession spark;

  public NamedTableCheck(SparkSession spark) {
    this.spark = spark;
  }

  public void check(LogicalPlan plan) {
    if (!(plan instanceof Command)) {
      return;
    }
    if (plan instanceof CreateTable create) {
      nameOf(create.name())
          .filter(name -> isMassMap(create.tableSpec().provider()) && find(name).isEmpty())
          .ifPresent(name -> checkCreating(name, create, create.tableSpec()));
    } else if (plan instanceof CreateTableLikeCommand like) {
      checkLike(like);
    } else if (plan instanceof CreateTableAsSelect create) {
      nameOf(create.name())
          .filter(name -> source(create.tableSpec().provider()).isPresent() && find(name).isEmpty())
          .ifPresent(name -> checkFilling(name, create.tableSpec()));
    } else if (plan instanceof ReplaceTableAsSelect replace) {
      nameOf(replace.name())
          .ifPresent(
              name -> {
                find(name).ifPresent(old -> checkReplacing(old, replace.tableSpec().provider()));
                checkFilling(name, replace.tableSpec());
              });
    } else if (plan instanceof ReplaceTable replace) {
      nameOf(replace.name())
          .flatMap(this::find)
          .filter(old -> old.tableType().equals(CatalogTableType.MANAGED()))
          .ifPresent(old -> checkReplacing(old, replace.tableSpec().provider()));
      nameOf(replace.name())
          .filter(name -> isMassMap(replace.tableSpec().provider()))
          .ifPresent(name -> checkCreating(name, replace, replace.tableSpec()));
    } else if (plan.nodeName().equals(SAVE_AS_FILE_TABLE)
        && plan.productElement(0) instanceof CatalogTable saved
        && plan.productElement(1) == SaveMode.Overwrite) {
      find(saved.identifier()).ifPresent(old -> checkReplacing(old, saved.provider()));
    } else if (plan instanceof AlterTableCommand alter
        && alter.table() instanceof ResolvedTable resolved
        && resolved.table() instanceof KeyedTable table) {
      Scala.<TableChange>list(alter.changes())
          .forEach(change -> checkChange(resolved.identifier(), table.source(), change));
    }
  }

  /** The old table would be gone before the query reads it, and even if the write then fails. */
  private static void checkReplacing(CatalogTable old, Option<String> newProvider) {
    if (source(old.provider()).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would first drop it, and a folder of its own with every version; use INSERT OVERWRITE or insertInto, or DROP TABLE if it may all go");
    }
    if (source(newProvider).isPresent()) {
      throw new InvalidInputException(
          "Cannot replace " + old.identifier().unquotedString(),
          "Spark would drop it before the new table is written; create that under another name, and then drop the old one");
    }
  }

  /** {@code toTable} creates the table before it finds that it cannot stream to it. */
  static void refuseToTable(String name) {
    if (Callers.include("DataStreamWriter", "toTable")) {
      throw new InvalidInputException(
          "Cannot stream to " + name,
          "the sink takes a path; use start(path), and name the table by CREATE TABLE ... USING massmap LOCATION");
    }
  }

  private void checkCreating(TableIdentifier name, V2CreateTablePlan create, TableSpecBase spec) {
    refuseToTable(name.unquotedString());
    Map<String, String> options =
        Options.merge(
            Scala.options(spec.properties()),
            Partitioning.asOption(Scala.list(create.partitioning())));
    if (spec instanceof TableSpec resolved) {
      options = Options.merge(options, Scala.options(resolved.options()));
    }
    checkDefinition(folderOf(name, spec.location()), create.tableSchema(), options);
  }

  /** Spark copies the columns and not the options, so the key must be given again. */
  private void checkLike(CreateTableLikeCommand like) {
    CatalogTable model =
        call(() -> catalog().getTempViewOrPermanentTableMetadata(like.sourceTable()));
    if (isMassMap(like.provider().isDefined() ? like.provider() : model.provider())
        && find(like.targetTable()).isEmpty()) {
      checkDefinition(
          folderOf(
              like.targetTable(), like.fileFormat().locationUri().map(CatalogUtils::URIToString)),
          model.schema(),
          Options.merge(
              Scala.options(like.properties()),
              Options.partitionBy(Scala.list(model.partitionColumnNames()))));
    }
  }

  /** Spark would record a table that its first write then refuses. */
  private void checkDefinition(String folder, StructType columns, Map<String, String> given) {
    Map<String, String> options = Options.merge(given, Map.of(Options.PATH, folder));
    if (!columns.isEmpty() && Destination.isFree(spark, options)) {
      new WriteRequest(
              spark,
              options,
              Intent.of(Intent.Kind.CREATE),
              CharVarcharUtils.replaceCharVarcharWithStringInSchema(columns),
              () -> {})
          .validate();
    }
  }

  /** As in Spark, only a relative location lies in the database's folder. */
  private String folderOf(TableIdentifier name, Option<String> location) {
    if (location.isDefined() && new Path(location.get()).isAbsolute()) {
      return location.get();
    }
    Path usual = new Path(catalog().defaultTablePath(name));
    return (location.isEmpty() ? usual : new Path(usual.getParent(), location.get())).toString();
  }

  private void checkFilling(TableIdentifier name, TableSpecBase spec) {
    Format source = source(spec.provider()).orElse(null);
    if (source == null) {
      return;
    }
    String naming =
        "CREATE TABLE ... USING `%s` LOCATION with no query".formatted(source.shortName());
    if (source != Format.MASSMAP) {
      throw new InvalidInputException(
          "Cannot create " + name.unquotedString(),
          "only save(path) writes this format; do that, and name the result by " + naming);
    }
    if (spec.location().isDefined()
        && !Destination.isFree(spark, Map.of(Options.PATH, folderOf(name, spec.location())))) {
      throw new InvalidInputException(
          "Cannot create " + name.unquotedString(),
          "its folder holds data already; choose another or, if that is a table, name it by "
              + naming);
    }
  }

  /** Columns may be altered only to follow the files, once those have been rewritten. */
  private static void checkChange(Identifier name, PathTable table, TableChange change) {
    if (!table.isDeclared()) {
      return;
    }
    if (change instanceof TableChange.SetProperty property) {
      Format.MASSMAP.checked(
          Options.merge(table.options(), Map.of(property.property(), property.value())));
    } else if (changesStoredColumns(change) && table.hasStoredColumns()) {
      throw new InvalidInputException(
          "Cannot alter the columns of " + name,
          "its files would keep the old ones; first rewrite them by CREATE OR REPLACE TABLE massmap.`%s` ... AS SELECT, and then alter it to match"
              .formatted(table.options().get(Options.PATH)));
    }
  }

  private static boolean changesStoredColumns(TableChange change) {
    return change instanceof TableChange.AddColumn
        || change instanceof TableChange.DeleteColumn
        || change instanceof TableChange.RenameColumn
        || change instanceof TableChange.UpdateColumnType;
  }

  private static Optional<Format> source(Option<String> provider) {
    return Scala.optional(provider).flatMap(Format::named);
  }

  private static boolean isMassMap(Option<String> provider) {
    return source(provider).equals(Optional.of(Format.MASSMAP));
  }

  /** Returns nothing for a table of another catalog. */
  private static Optional<TableIdentifier> nameOf(LogicalPlan target) {
    if (target instanceof ResolvedIdentifier resolved
        && resolved.catalog().name().equals(NamedTables.SESSION_CATALOG)) {
      Identifier name = resolved.identifier();
      return Optional.of(
          new TableIdentifier(name.name(), Option.apply(String.join(".", name.namespace()))));
    }
    return Optional.empty();
  }

  private Optional<CatalogTable> find(TableIdentifier table) {
    // An extension of the catalog may have names with no database, such as delta.`/path`.
    boolean hasDatabase =
        table.database().isEmpty() || catalog().databaseExists(table.database().get());
    return hasDatabase && catalog().tableExists(table)
        ? Optional.of(call(() -> catalog().getTableMetadata(table)))
        : Optional.empty();
  }

  private SessionCatalog catalog() {
    return spark.sessionState().catalog();
  }

  /** Only Java takes the catalog's exceptions for checked ones. */
  private static CatalogTable call(Callable<CatalogTable> lookup) {
    try {
      return lookup.call();
    } catch (Exception e) {
      throw Scala.raise(e);
    }
  }
}
