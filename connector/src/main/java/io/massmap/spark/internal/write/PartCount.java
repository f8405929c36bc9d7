package io.massmap.spark.internal.write;

import io.massmap.spark.internal.shim.Scala;
import java.math.BigInteger;
import java.util.OptionalLong;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** Chooses how many parts a table gets when the user does not say. */
public final class PartCount {
  /** Compressed input of this size makes a part that a task builds with little or no spilling. */
  private static final long INPUT_PER_PART = 32 << 20;

  /** Below this size for each core, more parts would not make an export faster. */
  private static final long MIN_INPUT_PER_PART = 4 << 20;

  private static final int MAX_DEFAULT_PARTS = 100_000;

  private PartCount() {}

  public static int choose(Dataset<Row> data) {
    return choose(data.sparkSession(), estimateInput(data));
  }

  static int choose(SparkSession spark, OptionalLong inputBytes) {
    return inputBytes.isEmpty()
        ? spark.sessionState().conf().numShufflePartitions()
        : forInput(inputBytes.getAsLong(), spark.sparkContext().defaultParallelism());
  }

  private static int forInput(long bytes, int cores) {
    long parts = bytes / INPUT_PER_PART + 1;
    long wholeWaves = (parts + cores - 1) / cores * cores;
    return (int) Math.min(Math.min(wholeWaves, bytes / MIN_INPUT_PER_PART + 1), MAX_DEFAULT_PARTS);
  }

  /**
   * Spark's estimate for a join is the product of its sides, so the sum of the sources caps it. A
   * source of unknown size reports the session's default, which means nothing.
   */
  static OptionalLong estimateInput(Dataset<Row> data) {
    LogicalPlan plan = data.queryExecution().optimizedPlan();
    BigInteger sources =
        Scala.<LogicalPlan>list(plan.collectLeaves()).stream()
            .map(leaf -> leaf.stats().sizeInBytes().bigInteger())
            .reduce(BigInteger.ZERO, BigInteger::add);
    BigInteger estimate = plan.stats().sizeInBytes().bigInteger();
    BigInteger unknown =
        BigInteger.valueOf(data.sparkSession().sessionState().conf().defaultSizeInBytes());
    // A projection may well make rows wider, though hardly a hundred times.
    boolean believable = estimate.compareTo(sources.multiply(BigInteger.valueOf(100))) <= 0;
    BigInteger bytes = believable ? estimate : sources;
    return sources.max(bytes).compareTo(unknown) >= 0
        ? OptionalLong.empty()
        : OptionalLong.of(bytes.longValue());
  }
}
