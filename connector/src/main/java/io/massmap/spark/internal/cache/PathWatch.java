package io.massmap.spark.internal.cache;

import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.storage.Location;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Learns of {@code refreshByPath}, which Spark tells only to the file indexes in its cache. This is
 * such an index: it has a table's path and no files, and its cache entry is never computed.
 */
final class PathWatch extends InMemoryFileIndex {
  private static final StructType COLUMNS = StructType.fromDDL("watch INT");

  private final Location location;
  private final Runnable onRefresh;

  private PathWatch(SparkSession spark, Location location, Runnable onRefresh) {
    super(
        spark,
        Scala.seq(List.of()),
        Scala.immutableMap(Map.of()),
        Option.apply(COLUMNS),
        NoopCache$.MODULE$,
        Option.empty(),
        Option.empty());
    this.location = location;
    this.onRefresh = onRefresh;
  }

  static void start(SparkSession spark, Location location, Runnable onRefresh) {
    spark
        .baseRelationToDataFrame(
            new HadoopFsRelation(
                new PathWatch(spark, location, onRefresh),
                new StructType(),
                COLUMNS,
                Option.empty(),
                new ParquetFileFormat(),
                Scala.immutableMap(Map.of()),
                spark))
        .cache();
  }

  /** The location that a cached plan watches, if it is a watch. */
  static Optional<Location> watchedBy(LogicalPlan plan) {
    return plan instanceof LogicalRelation leaf
            && leaf.relation() instanceof HadoopFsRelation files
            && files.location() instanceof PathWatch watch
        ? Optional.of(watch.location)
        : Optional.empty();
  }

  /** The superclass lists these paths in its constructor, when there is no location yet. */
  @Override
  public scala.collection.immutable.List<Path> rootPaths() {
    return Scala.seq(
        Stream.ofNullable(location).map(folder -> new Path(folder.toString())).toList());
  }

  @Override
  public scala.collection.immutable.List<FileStatus> allFiles() {
    return Scala.seq(List.of());
  }

  @Override
  public void refresh() {
    onRefresh.run();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PathWatch watch && location.equals(watch.location);
  }

  @Override
  public int hashCode() {
    return location.hashCode();
  }
}
