package io.massmap.spark;

import io.massmap.spark.read.ReadableTable;
import io.massmap.spark.shim.Scala;
import io.massmap.spark.write.ExportSink;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The data source behind {@code format("massmap")}. Spark creates one for each read or write. */
public final class MassMapSource
    implements TableProvider, CreatableRelationProvider, DataSourceRegister {

  /** Spark asks for the schema and then for the table, and both must be of one version. */
  private @Nullable ReadableTable inferred;

  @Override
  public String shortName() {
    return "massmap";
  }

  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = ReadableTable.open(SparkSession.active(), options);
    return inferred.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    ReadableTable table = inferred;
    inferred = null;
    return table != null ? table : new UnopenedTable(schema, new CaseInsensitiveStringMap(options));
  }

  /** Spark 4 asks this before a write. The export checks types itself, and reports them all. */
  @SuppressWarnings("MissingOverride") // Spark 3.5 has no such method.
  public boolean supportsDataType(DataType type) {
    return true;
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> data) {
    // Spark's map lists its names in lower case, but those of Hadoop settings are case-sensitive.
    Map<String, String> asTyped =
        Scala.map(options instanceof CaseInsensitiveMap<String> map ? map.originalMap() : options);
    ExportSink.save(data, mode, asTyped);
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return data.schema();
      }
    };
  }
}
