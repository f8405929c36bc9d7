package io.massmap.spark;

import io.massmap.spark.option.Options;
import io.massmap.spark.read.ReadableTable;
import io.massmap.spark.shim.Scala;
import io.massmap.spark.storage.GivenPath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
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

/** What the three data sources share. Spark creates one for each read or write. */
abstract class Provider implements TableProvider, CreatableRelationProvider, DataSourceRegister {
  /** Spark asks for the schema and then for the table, and both must be of one version. */
  private @Nullable ReadableTable inferred;

  /** The names of the options of a read. */
  abstract List<String> readOptions();

  /** Opens what is at a path, with all its columns, having refused any invalid options. */
  abstract ReadableTable open(GivenPath path, Options options) throws IOException;

  abstract void save(Dataset<Row> data, SaveMode mode, Map<String, String> options)
      throws IOException;

  /** Whether a write of these columns must go by the V2 route, where it has only two modes. */
  boolean needsDirectWrite(StructType schema) {
    return false;
  }

  final ReadableTable open(CaseInsensitiveStringMap values) {
    Options options = new Options(values, readOptions());
    options.refuseProblems("Cannot read", List.of());
    try {
      return open(new GivenPath(SparkSession.active(), options), options);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + options.path().orElseThrow(), e);
    }
  }

  @Override
  public final boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public final StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = open(options);
    return inferred.schema();
  }

  @Override
  public final Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> options) {
    ReadableTable table = inferred;
    inferred = null;
    return table != null
        ? table
        : new UnopenedTable(this, schema, new CaseInsensitiveStringMap(options));
  }

  /** Spark 4 asks this before a write. Each source checks types itself, and reports them all. */
  @SuppressWarnings("MissingOverride") // Spark 3.5 has no such method.
  public final boolean supportsDataType(DataType type) {
    return true;
  }

  @Override
  public final BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> data) {
    // Spark's map lists its names in lower case, but those of Hadoop settings are case-sensitive.
    Map<String, String> asTyped =
        Scala.map(options instanceof CaseInsensitiveMap<String> map ? map.originalMap() : options);
    try {
      save(data, mode, asTyped);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot export to " + asTyped.get("path"), e);
    }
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
