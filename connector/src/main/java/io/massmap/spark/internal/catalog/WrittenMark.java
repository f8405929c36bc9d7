package io.massmap.spark.internal.catalog;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A named table has no files until its first write. To tell that from a table whose files are gone,
 * Spark's catalog records where it has been written.
 */
public final class WrittenMark {

  public static final String WRITTEN_AT = "massmap.writtenAt";
  private static final Logger LOG = LoggerFactory.getLogger(WrittenMark.class);

  private WrittenMark() {}

  /** A table that has been moved, or created from another's properties, starts anew. */
  static boolean wasWritten(PathTable table) {
    return table.location().toString().equals(table.options().get(WRITTEN_AT));
  }

  /** Throws nothing, since the write has been committed. */
  static void markWritten(DataSourceV2Relation relation, PathTable table) {
    if (relation.identifier().isDefined()
        && relation.identifier().get().namespace().length > 0
        && !wasWritten(table)) {
      Identifier name = relation.identifier().get();
      try {
        SparkCatalog catalog = new SparkCatalog(SparkSession.active());
        catalog.changeProperties(
            catalog.find(SparkCatalog.nameOf(name)).orElseThrow(),
            List.of(TableChange.setProperty(WRITTEN_AT, table.location().toString())));
      } catch (Exception e) {
        LOG.warn("Cannot set the property {} of {}", WRITTEN_AT, name, e);
      }
    }
  }
}
