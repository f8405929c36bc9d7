package io.massmap.spark.internal.write;

import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.MassMapBuilder;
import io.massmap.format.internal.sort.SpillCipher;
import java.io.File;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.serializer.SerializerManager;

/** What a task that builds a file may use of its executor. */
public final class TaskResources {
  /** Spark leaves 40% of the heap to user code, which is what it takes a builder for. */
  private static final double HEAP_SHARE = 0.3;

  private static final long MAX_BUDGET = 1L << 30;

  private TaskResources() {}

  public static Path spillDirectory(int partition) {
    File[] folders = SparkEnv.get().blockManager().diskBlockManager().localDirs();
    return folders[partition % folders.length].toPath();
  }

  /** Spark's own, which does nothing unless {@code spark.io.encryption.enabled} is set. */
  public static SpillCipher spillCipher() {
    SerializerManager streams = SparkEnv.get().serializerManager();
    return new SpillCipher() {
      @Override
      public OutputStream encrypt(OutputStream disk) {
        return streams.wrapForEncryption(disk);
      }

      @Override
      public InputStream decrypt(InputStream disk) {
        return streams.wrapForEncryption(disk);
      }
    };
  }

  static MassMapBuilder newBuilder(BuildOptions options, int partition) {
    return options
        .memoryBudget(memoryBudget())
        .spillDirectory(spillDirectory(partition))
        .spillCipher(spillCipher())
        .newBuilder();
  }

  private static long memoryBudget() {
    SparkConf conf = SparkEnv.get().conf();
    Matcher local = Pattern.compile("local\\[(\\d+).*").matcher(conf.get("spark.master", ""));
    int cores =
        local.matches()
            ? Integer.parseInt(local.group(1))
            : conf.getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors());
    return Math.min(MAX_BUDGET, (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory() / cores));
  }
}
