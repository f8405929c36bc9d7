package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.Partitioning;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.catalog.TableProperties;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.write.Destination;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogUtils;
import org.apache.spark.sql.catalyst.plans.logical.TableSpec;
import org.apache.spark.sql.catalyst.plans.logical.TableSpecBase;
import org.apache.spark.sql.catalyst.plans.logical.V2CreateTablePlan;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.execution.command.CreateTableLikeCommand;
import org.apache.spark.sql.types.StructType;

/** Refuses a new table in Spark's own catalog that could not be used, before it is recorded. */
final class CreateTableCheck {
  private final SparkSession spark;
  private final SparkCatalog catalog;

  CreateTableCheck(SparkSession spark, SparkCatalog catalog) {
    this.spark = spark;
    this.catalog = catalog;
  }

  void checkCreating(TableIdentifier name, V2CreateTablePlan create, TableSpecBase spec) {

    Map<String, String> options =
        Options.merge(
            new TableProperties(Scala.options(spec.properties())).forCreating(),
            Partitioning.asOption(Scala.list(create.partitioning())));
    if (spec instanceof TableSpec resolved) {
      options = Options.merge(options, Scala.options(resolved.options()));
    }
    checkDefinition(catalog.folderOf(name, spec.location()), create.tableSchema(), options);
  }

  /** Spark copies the columns and not the options, so the key must be given again. */
  void checkLike(CreateTableLikeCommand like) {
    CatalogTable model = catalog.tableOrView(like.sourceTable());
    if (SparkCatalog.isMassMap(like.provider().isDefined() ? like.provider() : model.provider())
        && catalog.find(like.targetTable()).isEmpty()) {
      checkDefinition(
          catalog.folderOf(
              like.targetTable(), like.fileFormat().locationUri().map(CatalogUtils::URIToString)),
          model.schema(),
          Options.merge(
              new TableProperties(Scala.options(like.properties())).forCreating(),
              Options.partitionBy(Scala.list(model.partitionColumnNames()))));
    }
  }

  /** Spark would record a table that its first write then refuses. */
  void checkDefinition(String folder, StructType columns, Map<String, String> given) {
    Map<String, String> options = Options.merge(given, Map.of(Options.PATH, folder));
    if (!columns.isEmpty() && Destination.isFree(spark, options)) {
      new WriteRequest(
              spark,
              options,
              WriteIntent.of(WriteIntent.Kind.CREATE),
              CharVarcharUtils.replaceCharVarcharWithStringInSchema(columns),
              written -> {})
          .validate();
    }
  }

  void checkFilling(TableIdentifier name, TableSpecBase spec) {
    Format source = SparkCatalog.format(spec.provider()).orElse(null);
    if (source == null) {
      return;
    }
    if (source != Format.MASSMAP) {
      throw new InvalidInputException(
          "Cannot create " + name.unquotedString(),
          "only save(path) writes this format; do that, and name the result by CREATE TABLE ... USING `%s` LOCATION with no query"
              .formatted(source.shortName()));
    }
  }
}
