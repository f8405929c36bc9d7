package io.massmap.spark;

import io.massmap.format.internal.StorageException;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.V1Placeholder;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.SparkSupport;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.execution.datasources.DataSourceUtils;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.SchemaRelationProvider;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** The base class of the three data sources. Spark creates one for each read or write. */
abstract class Provider
    implements TableProvider,
        CreatableRelationProvider,
        RelationProvider,
        SchemaRelationProvider,
        DataSourceRegister {
  private final Format format;

  /** Spark asks for the schema and then for the table, and both must be of one version. */
  private @Nullable Table inferred;

  Provider(Format format) {
    this.format = format;
  }

  @Override
  public final boolean supportsExternalMetadata() {
    // Spark asks this first in every read and write, and of no source but the one that is named.
    SparkSupport.check();
    return true;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
  public final StructType inferSchema(CaseInsensitiveStringMap options) {
    SparkSupport.check();
    inferred = format.load(options);
    return inferred.schema();
  }

  @Override
  public final Transform[] inferPartitioning(CaseInsensitiveStringMap options) {
    return inferred == null ? new Transform[0] : inferred.partitioning();
  }

  @Override
  public final Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> options) {
    Table table = inferred;
    inferred = null;
    return table != null ? table : format.declare(schema, List.of(partitioning), options);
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
      scala.collection.immutable.Map<String, String> given,
      Dataset<Row> data) {
    Map<String, String> options = Scala.options(given);
    String partitionBy = options.remove(DataSourceUtils.PARTITIONING_COLUMNS_KEY());
    if (partitionBy != null) {
      options =
          Options.merge(
              options,
              Options.partitionBy(
                  Scala.list(DataSourceUtils.decodePartitioningColumns(partitionBy))));
    }
    try {
      format.save(data, mode, options);
    } catch (IOException e) {
      throw new StorageException("Cannot export to " + options.get(Options.PATH), e);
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

  @Override
  public final BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> options) {
    return createRelation(context, options, new StructType());
  }

  @Override
  public final BaseRelation createRelation(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      StructType schema) {
    SparkSupport.check();
    return new V1Placeholder(context, Scala.options(options), schema);
  }
}
