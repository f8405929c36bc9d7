package io.massmap.spark.internal.catalog.named;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.Partitioning;
import io.massmap.spark.internal.catalog.PathTable;
import io.massmap.spark.internal.catalog.SparkCatalog;
import io.massmap.spark.internal.catalog.TableProperties;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.shim.CatalogEntries;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.write.Alteration;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.FieldName;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.plans.logical.AddColumns;
import org.apache.spark.sql.catalyst.plans.logical.DropColumns;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.RenameColumn;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.CatalogV2Util;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * {@code ALTER TABLE} by name. Columns change in the manifest, and then in the catalog's record.
 * Properties and the order of the columns belong to the record alone.
 */
final class NamedAlteration {
  private final SparkSession spark;
  private final SparkCatalog catalog;
  private final CatalogTable entry;
  private final PathTable table;
  private final List<TableChange> ofColumns;
  private final List<TableChange> ofProperties;

  NamedAlteration(SparkSession spark, CatalogTable entry, List<TableChange> changes) {
    this.spark = spark;
    this.catalog = new SparkCatalog(spark);
    this.entry = entry;
    this.table = SparkCatalog.format(entry.provider()).orElseThrow().named(entry, Map.of());
    this.ofColumns = new Alteration(changes).ofColumns();
    this.ofProperties = changes.stream().filter(change -> !ofColumns.contains(change)).toList();
  }

  /**
   * Whether a statement only tells the record of columns that the files have changed already. The
   * table follows its files without that.
   */
  static boolean isDone(LogicalPlan statement, CatalogTable entry) {
    if (!(statement instanceof AddColumns
        || statement instanceof DropColumns
        || statement instanceof RenameColumn)) {
      return false;
    }
    ColumnNames listed = new ColumnNames(entry.schema(), false);
    ColumnNames current = new ColumnNames(Format.MASSMAP.named(entry, Map.of()).schema(), false);
    java.util.function.Predicate<FieldName> isGone =
        field ->
            field.name().size() == 1
                && listed.find(field.name().head()).isPresent()
                && current.find(field.name().head()).isEmpty();
    if (statement instanceof AddColumns add) {
      return add.columnsToAdd()
          .forall(
              column ->
                  column.path().isEmpty()
                      && listed.find(column.colName()).isEmpty()
                      && current
                          .find(column.colName())
                          .filter(found -> found.dataType().equals(column.dataType()))
                          .isPresent());
    }
    return statement instanceof RenameColumn rename
        ? isGone.test(rename.column()) && current.find(rename.newName()).isPresent()
        : ((DropColumns) statement).columnsToDrop().forall(isGone::test);
  }

  void run() {
    StructType listed = table.declaredSchema();
    for (TableChange change : ofColumns) {
      listed = Catalyst.altered(listed, change);
    }
    Map<String, String> properties =
        CatalogV2Util.applyPropertiesChanges(
            SparkCatalog.propertiesOf(entry), Scala.seq(ofProperties));
    table
        .manifest()
        .ifPresentOrElse(
            stored -> alterFiles(stored, properties), () -> checkWithoutFiles(properties));
    if (!ofColumns.isEmpty()) {
      catalog.update(
          CatalogEntries.withColumns(
              entry, withNewTypes(listed), Scala.list(entry.partitionColumnNames())));
    }
    if (!ofProperties.isEmpty()) {
      catalog.changeProperties(entry, ofProperties);
    }
  }

  private void alterFiles(HashManifest stored, Map<String, String> properties) {
    Settings.check(new TableProperties(properties).settings());
    for (TableChange change : ofProperties) {
      if (change instanceof TableChange.SetProperty set
          && !TableProperties.mayChange(set.property(), stored.definition())) {
        Alteration.checkOption(stored, entry.qualifiedName(), set.property(), set.value());
      }
    }
    ColumnNames columns = new ColumnNames(RowLayout.of(stored.definition()).schema(), false);
    List<TableChange> ofFiles =
        ofColumns.stream()
            .filter(
                change ->
                    !(change instanceof TableChange.UpdateColumnPosition)
                        && !revealsColumn(change, columns))
            .toList();
    if (!ofFiles.isEmpty()) {
      new Alteration(ofFiles).commit(spark, table.location());
    }
  }

  private void checkWithoutFiles(Map<String, String> properties) {
    if (table.isUnwritten()) {
      Map<String, String> options =
          Options.merge(
              new TableProperties(properties).forOpening(Options.OF_TABLES),
              Partitioning.asOption(List.of(table.partitioning())));
      WriteRequest first =
          new WriteRequest(
              spark,
              options,
              WriteIntent.of(WriteIntent.Kind.CREATE),
              table.declaredSchema(),
              written -> {});
      TableDefinition altered =
          new Alteration(ofColumns).check(first.definition(), entry.qualifiedName());
      new WriteRequest(
              spark,
              options,
              first.intent(),
              Constraints.forWriting(RowLayout.of(altered).schema()),
              written -> {})
          .validate();
    } else if (!ofColumns.isEmpty()) {
      throw new InvalidInputException(
          "Cannot alter the columns of " + entry.qualifiedName(),
          "its files are not a massmap table; register them again with CREATE OR REPLACE TABLE ... LOCATION");
    }
  }

  /** Whether this adds a column that the files have, and that the record has left out so far. */
  private static boolean revealsColumn(TableChange change, ColumnNames stored) {
    return change instanceof TableChange.AddColumn add
        && add.fieldNames().length == 1
        && stored
            .find(add.fieldNames()[0])
            .filter(
                column ->
                    DataType.equalsIgnoreNullability(Constraints.rawType(column), add.dataType()))
            .isPresent();
  }

  /** A column's old length would outlast the change of its type. */
  private StructType withNewTypes(StructType listed) {
    List<String> retyped =
        ofColumns.stream()
            .filter(TableChange.UpdateColumnType.class::isInstance)
            .map(change -> String.join(".", ((TableChange.ColumnChange) change).fieldNames()))
            .toList();
    return CharVarcharUtils.replaceCharVarcharWithStringInSchema(
        new StructType(
            Arrays.stream(listed.fields())
                .map(
                    column ->
                        retyped.contains(column.name())
                            ? Constraints.withoutLength(column)
                            : column)
                .toArray(StructField[]::new)));
  }
}
