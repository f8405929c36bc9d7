package io.massmap.integration;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Kills one executor when it has built a part, before the driver hears of that. */
public final class DyingExecutor implements SparkPlugin {
  /** The local property that turns this on. It names a file that the victim creates. */
  static final String MARKER = "massmap.test.marker";

  /** Halts this JVM, unless another has been halted for the same marker. */
  static void dieOnce(String marker) {
    try {
      if (new File(marker).createNewFile()) {
        Runtime.getRuntime().halt(1);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void onTaskStart() {
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) DyingExecutor::atEnd);
      }
    };
  }

  private static void atEnd(TaskContext task) {
    String marker = task.getLocalProperty(MARKER);
    if (marker != null && task.taskMetrics().shuffleReadMetrics().recordsRead() > 0) {
      dieOnce(marker);
    }
  }
}
