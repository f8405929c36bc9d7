package io.massmap.spark.internal.plan;

import com.sun.management.OperatingSystemMXBean;
import io.massmap.spark.internal.lookup.LookupScan;
import io.massmap.spark.internal.lookup.LookupTable;
import java.lang.management.ManagementFactory;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.network.util.JavaUtils;

/** Decides whether a join's probe side is routed to the table's parts. */
final class ModeChoice {
  private static final long LEAST_OVERHEAD = 384L << 20;

  private ModeChoice() {}

  static boolean routes(LookupScan scan) {
    LookupTable table = scan.table();
    return switch (scan.settings().joinMode()) {
      case BROADCAST -> false;
      case ROUTED -> true;
      case AUTO ->
          table.sizeInBytes()
              > Math.min(table.diskCapacity(), executorMemory(SparkEnv.get().conf()));
    };
  }

  /** An executor's container or, where it has none, a machine like the driver's. */
  static long executorMemory(SparkConf conf) {
    String master = conf.get("spark.master", "");
    if (!master.startsWith("yarn") && !master.startsWith("k8s")) {
      return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    }
    long heap = JavaUtils.byteStringAsMb(conf.get("spark.executor.memory", "1g")) << 20;
    double factor = conf.getDouble("spark.executor.memoryOverheadFactor", 0.1);
    return heap
        + (conf.contains("spark.executor.memoryOverhead")
            ? JavaUtils.byteStringAsMb(conf.get("spark.executor.memoryOverhead")) << 20
            : Math.max(LEAST_OVERHEAD, (long) (factor * heap)));
  }
}
