package io.massmap.spark.internal.follow;

import io.massmap.spark.internal.shim.Reflection;
import io.massmap.spark.internal.shim.Scala;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** A Delta table as a source. Its classes are reached by reflection, since Delta may be absent. */
record DeltaUpstream(SparkSession spark, String name, Object log, long number, Object metadata)
    implements Upstream {
  private static final String HAS_FEED = "delta.enableChangeDataFeed";

  static Optional<Upstream> of(SparkSession spark, String name, LogicalPlan table) {
    if (!(table instanceof LogicalRelation leaf
        && leaf.relation() instanceof HadoopFsRelation files
        && files.location().getClass().getSimpleName().equals("TahoeLogFileIndex"))) {
      return Optional.empty();
    }
    Object snapshot = Reflection.call(files.location(), "snapshotAtAnalysis");
    return Optional.of(
        new DeltaUpstream(
            spark,
            name,
            Reflection.call(files.location(), "deltaLog"),
            (Long) Reflection.call(snapshot, "version"),
            Reflection.call(snapshot, "metadata")));
  }

  @Override
  public Dataset<Row> rows() {
    return spark.read().option("versionAsOf", number).table(name);
  }

  @Override
  public String version() {
    return Long.toString(number);
  }

  /**
   * With column mapping, a field's metadata has an id that a column which is added again does not
   * share.
   */
  @Override
  public String identity(List<String> columns) {
    StructType schema = (StructType) Reflection.call(metadata, "schema");
    return Reflection.call(metadata, "id")
        + new StructType(
                Arrays.stream(schema.fields())
                    .filter(field -> columns.contains(field.name()))
                    .toArray(StructField[]::new))
            .json();
  }

  @Override
  public Optional<ChangeFeed> changesSince(String version, long maxBytes) throws NoChangeFeed {
    long first = Long.parseLong(version) + 1;
    OptionalLong bytes = changedBytes(first);
    if (bytes.isEmpty()) {
      return Optional.empty();
    }
    if (!Scala.<Tuple2<?, ?>>list(
            (scala.collection.Map<?, ?>) Reflection.call(metadata, "configuration"))
        .stream()
        .anyMatch(
            property ->
                property._1().equals(HAS_FEED) && Boolean.parseBoolean((String) property._2()))) {
      throw new NoChangeFeed("the source does not have " + HAS_FEED + "=true");
    }
    if (bytes.getAsLong() > maxBytes) {
      throw new NoChangeFeed("the change feed is about as large as the table");
    }
    Dataset<Row> feed =
        spark
            .read()
            .option("readChangeFeed", true)
            .option("startingVersion", first)
            .option("endingVersion", number)
            .table(name);
    return Optional.of(
        new ChangeFeed(
            feed,
            feed.col("_commit_version"),
            feed.col("_change_type").isin("insert", "update_postimage")));
  }

  /** The size of the feed from a version on, or nothing if no commit has changed any row. */
  private OptionalLong changedBytes(long first) throws NoChangeFeed {
    scala.collection.Iterator<?> commits =
        (scala.collection.Iterator<?>) Reflection.call(log, "getChanges", first);
    List<Object> files = new ArrayList<>();
    long next = first;
    for (; next <= number && commits.hasNext(); next++) {
      Tuple2<?, ?> commit = (Tuple2<?, ?>) commits.next();
      if (!commit._1().equals(next)) {
        break;
      }
      files.addAll(filesOfFeed(Scala.list((scala.collection.Iterable<?>) commit._2())));
    }
    if (next != number + 1) {
      throw new NoChangeFeed("the source's log does not continue from version " + (first - 1));
    }
    return files.stream()
        .mapToLong(file -> (Long) Reflection.call(file, "getFileSize"))
        .reduce(Long::sum);
  }

  /** A commit's files of changes or, if it has none, the data files that it adds and removes. */
  private static List<Object> filesOfFeed(List<Object> actions) {
    List<Object> changes = actions.stream().filter(action -> isA(action, "AddCDCFile")).toList();
    return !changes.isEmpty()
        ? changes
        : actions.stream()
            .filter(
                action ->
                    (isA(action, "AddFile") || isA(action, "RemoveFile"))
                        && (Boolean) Reflection.call(action, "dataChange"))
            .toList();
  }

  private static boolean isA(Object action, String type) {
    return action.getClass().getSimpleName().equals(type);
  }
}
