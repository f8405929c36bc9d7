package io.massmap.spark.internal.catalog;

import io.massmap.spark.internal.cache.LoadedTable;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.shim.Scala;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.catalog.TemporaryViewRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import scala.Option;

/** A temporary view keeps the columns that it was made with, down to their nullability. */
final class TempViews {
  private TempViews() {}

  /** Makes the views of exactly this table again, with the columns that it has now. */
  static void recreate(SparkSession spark, PathTable table, Format format) {
    SessionCatalog catalog = spark.sessionState().catalog();
    Supplier<Dataset<Row>> load =
        () ->
            spark
                .read()
                .format(format.shortName())
                .options(table.options().asCaseSensitiveMap())
                .load();
    for (TableIdentifier view : Scala.<TableIdentifier>list(catalog.listLocalTempViews("*"))) {
      if (isOf(catalog.getRawTempView(view.table()), table)) {
        load.get().createOrReplaceTempView(ColumnNames.quote(view.table()));
      }
    }
    for (String view : Scala.<String>list(catalog.globalTempViewManager().listViewNames("*"))) {
      if (isOf(catalog.getRawGlobalTempView(view), table)) {
        load.get().createOrReplaceGlobalTempView(ColumnNames.quote(view));
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // An equal table is another load, which has not moved.
  private static boolean isOf(Option<TemporaryViewRelation> view, PathTable table) {
    return view.isDefined()
        && view.get().plan().isDefined()
        && WriteTargetRule.relationOf(view.get().plan().get())
            .map(DataSourceV2Relation::table)
            .filter(found -> found instanceof LoadedTable loaded && loaded.source() == table)
            .isPresent();
  }
}
