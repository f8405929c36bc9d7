package io.massmap.spark;

import io.massmap.spark.internal.shim.InsertIntoCall;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.sources.SchemaRelationProvider;
import org.apache.spark.sql.sources.StreamSinkProvider;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * The entry that the service file lists in place of a data source. Spark creates every listed class
 * for each read and write of any format, so the source itself is loaded only when it is used.
 *
 * @see JavaSupport
 */
abstract class RegisteredSource
    implements TableProvider,
        CreatableRelationProvider,
        RelationProvider,
        SchemaRelationProvider,
        DataSourceRegister {
  private @Nullable Object source;

  /** Stands for {@link MassMapSource}. */
  public static final class MassMap extends RegisteredSource implements StreamSinkProvider {
    /** Spark asks this whenever it looks up a format, of any name. */
    @Override
    public String shortName() {
      if (JavaSupport.IS_SUPPORTED) {
        InsertIntoCall.note();
      }
      return "massmap";
    }

    @Override
    Object newSource() {
      return new MassMapSource();
    }

    /** As Scala 2.12 declares it. */
    public Sink createSink(
        SQLContext context,
        scala.collection.immutable.Map<String, String> options,
        scala.collection.Seq<String> partitionBy,
        OutputMode mode) {
      return ((StreamSinkProvider) source())
          .createSink(context, options, partitionBy.toList(), mode);
    }

    /** As Scala 2.13 declares it. */
    public Sink createSink(
        SQLContext context,
        scala.collection.immutable.Map<String, String> options,
        scala.collection.immutable.Seq<String> partitionBy,
        OutputMode mode) {
      return createSink(context, options, (scala.collection.Seq<String>) partitionBy, mode);
    }
  }

  /** Stands for {@link VectorSource}. */
  public static final class Vector extends RegisteredSource {
    @Override
    public String shortName() {
      return "mmap-vector";
    }

    @Override
    Object newSource() {
      return new VectorSource();
    }
  }

  /** Stands for {@link OdhtSource}. */
  public static final class Odht extends RegisteredSource {
    @Override
    public String shortName() {
      return "odht";
    }

    @Override
    Object newSource() {
      return new OdhtSource();
    }
  }

  abstract Object newSource();

  final Object source() {
    if (source == null) {
      JavaSupport.check();
      source = newSource();
    }
    return source;
  }

  @Override
  public boolean supportsExternalMetadata() {
    return ((TableProvider) source()).supportsExternalMetadata();
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return ((TableProvider) source()).inferSchema(options);
  }

  @Override
  public Transform[] inferPartitioning(CaseInsensitiveStringMap options) {
    return ((TableProvider) source()).inferPartitioning(options);
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return ((TableProvider) source()).getTable(schema, partitioning, options);
  }

  /** Only Spark 4 has this method. */
  public boolean supportsDataType(DataType type) {
    return ((Provider) source()).supportsDataType(type);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> data) {
    return ((CreatableRelationProvider) source()).createRelation(context, mode, options, data);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> options) {
    return ((RelationProvider) source()).createRelation(context, options);
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      StructType schema) {
    return ((SchemaRelationProvider) source()).createRelation(context, options, schema);
  }
}
