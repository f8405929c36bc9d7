package io.massmap.spark.internal.read;

import io.massmap.spark.internal.shim.TaskCount;
import io.massmap.spark.internal.storage.ReadCounts;
import io.massmap.spark.internal.storage.ReadMetric;
import java.util.Arrays;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** A {@link ReadMetric} of a scan. Each has a public class, since Spark creates it by its name. */
public abstract class ScanMetric extends CustomSumMetric {
  private final ReadMetric metric;

  private ScanMetric(ReadMetric metric) {
    this.metric = metric;
  }

  /**
   * None if the jar came by {@code ADD JAR}, since Spark's UI would warn of each in every query.
   */
  static CustomMetric[] all(SparkSession spark) {
    try {
      ClassLoader atStart = spark.sharedState().jarClassLoader().getParent();
      Class.forName(ScanMetric.class.getName(), false, atStart);
    } catch (ClassNotFoundException e) {
      return new CustomMetric[0];
    }
    return new CustomMetric[] {
      new BytesRead(), new CacheHits(), new BytesFetched(), new RangesRead()
    };
  }

  static CustomTaskMetric[] report(ReadCounts counts) {
    return Arrays.stream(ReadMetric.values())
        .map(metric -> new TaskCount(metric.key, counts.get(metric)))
        .toArray(CustomTaskMetric[]::new);
  }

  @Override
  public String name() {
    return metric.key;
  }

  @Override
  public String description() {
    return metric.description;
  }

  /** See {@link ReadMetric#BYTES_READ}. */
  public static final class BytesRead extends ScanMetric {
    public BytesRead() {
      super(ReadMetric.BYTES_READ);
    }
  }

  /** See {@link ReadMetric#CACHE_HITS}. */
  public static final class CacheHits extends ScanMetric {
    public CacheHits() {
      super(ReadMetric.CACHE_HITS);
    }
  }

  /** See {@link ReadMetric#BYTES_FETCHED}. */
  public static final class BytesFetched extends ScanMetric {
    public BytesFetched() {
      super(ReadMetric.BYTES_FETCHED);
    }
  }

  /** See {@link ReadMetric#RANGES_READ}. */
  public static final class RangesRead extends ScanMetric {
    public RangesRead() {
      super(ReadMetric.RANGES_READ);
    }
  }
}
