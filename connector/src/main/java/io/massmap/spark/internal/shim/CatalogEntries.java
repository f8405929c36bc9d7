package io.massmap.spark.internal.shim;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTable$;
import org.apache.spark.sql.catalyst.catalog.CatalogTableType;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.execution.datasources.DataSource;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** Builds the records of Spark's own catalog, whose constructor differs from release to release. */
public final class CatalogEntries {
  private static final int SCHEMA = 3;
  private static final int PROVIDER = 4;
  private static final int PARTITION_COLUMNS = 5;
  private static final int OWNER = 7;
  private static final int PROPERTIES = 11;
  private static final int COMMENT = 14;

  private CatalogEntries() {}

  /** A record with no columns yet. */
  public static CatalogTable of(
      TableIdentifier name, boolean isExternal, String provider, String path, String owner) {
    return (CatalogTable)
        Reflection.callWith(
            CatalogTable$.MODULE$,
            "apply",
            Map.of(
                0,
                name,
                1,
                isExternal ? CatalogTableType.EXTERNAL() : CatalogTableType.MANAGED(),
                2,
                DataSource.buildStorageFormatFromOptions(Scala.immutableMap(Map.of("path", path))),
                SCHEMA,
                new StructType(),
                PROVIDER,
                Option.apply(provider),
                OWNER,
                owner));
  }

  public static CatalogTable withColumns(
      CatalogTable entry, StructType columns, List<String> partitionBy) {
    return (CatalogTable)
        Reflection.callWith(
            entry, "copy", Map.of(SCHEMA, columns, PARTITION_COLUMNS, Scala.seq(partitionBy)));
  }

  public static CatalogTable withProperties(CatalogTable entry, Map<String, String> properties) {
    return (CatalogTable)
        Reflection.callWith(
            entry,
            "copy",
            Map.of(
                PROPERTIES,
                Scala.immutableMap(properties),
                COMMENT,
                Option.apply(properties.get(TableCatalog.PROP_COMMENT))));
  }
}
