package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogUtils;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;

/**
 * A {@code saveAsTable} that Spark has planned as it does for Parquet, which would drop an old
 * table first. It does so for another format than massmap, and wherever it needs a {@link
 * V1Placeholder}.
 */
record SavedTable(CatalogTable entry, SaveMode mode, LogicalPlan rows) {
  /** Spark 4.0 has no such class. */
  private static final String COMMAND = "SaveAsV1TableCommand";

  static Optional<SavedTable> of(LogicalPlan plan) {
    if (plan instanceof org.apache.spark.sql.execution.datasources.CreateTable create
        && create.query().isDefined()) {
      return Optional.of(new SavedTable(create.tableDesc(), create.mode(), create.query().get()));
    }
    return plan instanceof Command && plan.nodeName().equals(COMMAND)
        ? Optional.of(
            new SavedTable(
                (CatalogTable) plan.productElement(0),
                (SaveMode) plan.productElement(1),
                (LogicalPlan) plan.productElement(2)))
        : Optional.empty();
  }

  /** Returns the same write through the catalog {@code massmap}, if it is of a massmap table. */
  Optional<LogicalPlan> inOurCatalog(SparkSession spark) {
    if (!SparkCatalog.isMassMap(entry.provider())) {
      return Optional.empty();
    }
    Optional<CatalogTable> old = new SparkCatalog(spark).find(entry.identifier());
    if (old.isPresent() && !SparkCatalog.isMassMap(old.get().provider())) {
      return Optional.empty();
    }
    Map<String, String> options = Scala.options(entry.storage().properties());
    List<String> partitionBy = Scala.list(entry.partitionColumnNames());
    if (entry.bucketSpec().isDefined()) {
      throw new InvalidInputException(
          "bucketBy", "a table is already bucketed by its key; leave it out");
    }
    if (mode == SaveMode.Append && old.isPresent()) {
      DataSourceV2Relation table =
          DataSourceV2Relation.create(
              Format.MASSMAP.load(old.get(), Map.of()),
              Option.apply(Catalyst.loadCatalog(spark, Format.MASSMAP.shortName())),
              Option.apply(SparkCatalog.identifierOf(old.get())));
      return Optional.of(
          Plans.copy(
              Plans.append(table, rows),
              table,
              rows,
              Scala.immutableMap(Options.merge(options, Options.partitionBy(partitionBy)))));
    }
    // Only the parser builds these commands in the same way on every Spark.
    LogicalPlan parsed = Catalyst.parse(spark, statement(spark, partitionBy));
    return Optional.of(
        Plans.copy(
            parsed,
            parsed.productElement(0),
            parsed.productElement(1),
            rows,
            parsed.productElement(3),
            Scala.immutableMap(options)));
  }

  private String statement(SparkSession spark, List<String> partitionBy) {
    TableIdentifier name = spark.sessionState().catalog().qualifyIdentifier(entry.identifier());
    return "CREATE %s %s USING massmap %s %s AS SELECT 1"
        .formatted(
            mode == SaveMode.Overwrite
                ? "OR REPLACE TABLE"
                : mode == SaveMode.Ignore ? "TABLE IF NOT EXISTS" : "TABLE",
            SparkCatalog.inOurCatalog(name).stream()
                .map(ColumnNames::quote)
                .collect(Collectors.joining(".")),
            partitionBy.isEmpty()
                ? ""
                : partitionBy.stream()
                    .map(ColumnNames::quote)
                    .collect(Collectors.joining(", ", "PARTITIONED BY (", ")")),
            Scala.optional(entry.storage().locationUri())
                .map(
                    uri ->
                        "LOCATION "
                            + Literal.create(CatalogUtils.URIToString(uri), DataTypes.StringType)
                                .sql())
                .orElse(""));
  }
}
