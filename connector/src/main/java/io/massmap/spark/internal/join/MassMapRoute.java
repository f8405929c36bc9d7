package io.massmap.spark.internal.join;

import io.massmap.format.MassMapException;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.shim.UnaryPlan;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.MapOutputStatistics;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.SortOrder;
import org.apache.spark.sql.catalyst.plans.physical.Distribution;
import org.apache.spark.sql.catalyst.plans.physical.Partitioning;
import org.apache.spark.sql.catalyst.plans.physical.UnknownPartitioning;
import org.apache.spark.sql.execution.ShufflePartitionSpec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.adaptive.ShuffleQueryStageExec;
import org.apache.spark.sql.execution.exchange.ReusedExchangeExec;
import org.apache.spark.sql.execution.exchange.ShuffleExchangeLike;
import org.apache.spark.sql.internal.SQLConf;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;
import scala.concurrent.Await;
import scala.concurrent.duration.Duration;

/**
 * Brings a join's probe side together by the table's parts, so that each host needs only its share
 * of them. Spark adds the shuffle, unless the rows are partitioned in that way already.
 */
public final class MassMapRoute extends UnaryPlan {
  private static final long serialVersionUID = 1;

  private final scala.collection.immutable.List<Expression> keys;
  private final int parts;
  private final SparkPlan child;

  public MassMapRoute(Seq<Expression> keys, int parts, SparkPlan child) {
    this.keys = keys.toList();
    this.parts = parts;
    this.child = child;
  }

  @Override
  protected List<Object> arguments() {
    return List.of(keys, parts, child);
  }

  @Override
  public SparkPlan child() {
    return child;
  }

  @Override
  protected SparkPlan withChild(SparkPlan newChild) {
    return new MassMapRoute(keys, parts, newChild);
  }

  @Override
  public scala.collection.immutable.List<Attribute> output() {
    return child.output().toList();
  }

  @Override
  public scala.collection.immutable.List<Distribution> requiredChildDistribution() {
    return Scala.seq(List.of(Catalyst.hashed(Scala.list(keys), parts)));
  }

  /** A part with too many rows is shared out, so one key's rows may end in several partitions. */
  @Override
  public Partitioning outputPartitioning() {
    return new UnknownPartitioning(0);
  }

  @Override
  public scala.collection.immutable.List<SortOrder> outputOrdering() {
    return Scala.seq(List.of());
  }

  @Override
  @SuppressWarnings("unchecked") // A shuffle of rows gives rows.
  public RDD<InternalRow> doExecute() {
    ShuffleExchangeLike shuffle = shuffleOf(child);
    MapOutputStatistics sizes = shuffle == null ? null : run(shuffle);
    if (shuffle == null || sizes == null) {
      RDD<InternalRow> rows = child.execute();
      return new PlacedRows(rows, IntStream.range(0, rows.getNumPartitions()).toArray());
    }
    List<RoutedTask> tasks =
        RoutedTask.plan(
            sizes,
            (Long) conf().getConf(SQLConf.ADVISORY_PARTITION_SIZE_IN_BYTES()),
            sparkContext().defaultParallelism());
    ShufflePartitionSpec[] inputs =
        tasks.stream().map(RoutedTask::input).toArray(ShufflePartitionSpec[]::new);
    return new PlacedRows(
        (RDD<InternalRow>) shuffle.getShuffleRDD(inputs),
        tasks.stream().mapToInt(RoutedTask::part).toArray());
  }

  private static @Nullable ShuffleExchangeLike shuffleOf(SparkPlan plan) {
    if (plan instanceof ShuffleQueryStageExec stage) {
      return stage.shuffle();
    }
    SparkPlan original = plan instanceof ReusedExchangeExec reused ? reused.child() : plan;
    return original instanceof ShuffleExchangeLike shuffle ? shuffle : null;
  }

  /** Waits for the shuffle, which under AQE has run already. One with no input has no sizes. */
  private static @Nullable MapOutputStatistics run(ShuffleExchangeLike shuffle) {
    try {
      return Await.result(shuffle.submitShuffleJob(), Duration.Inf());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new MassMapException("Interrupted while shuffling the probe side of a join", e);
    } catch (TimeoutException e) {
      throw new IllegalStateException("An endless wait timed out", e);
    }
  }
}
