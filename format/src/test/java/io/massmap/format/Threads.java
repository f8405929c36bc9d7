package io.massmap.format;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;

/** Runs a check on several threads that start at the same moment. */
public final class Threads {
  private Threads() {}

  /** Gives each thread its number, waits for all, and fails if any did. */
  public static void runTogether(int count, IntConsumer check) {
    ExecutorService pool = Executors.newFixedThreadPool(count);
    Phaser start = new Phaser(count);
    try {
      CompletableFuture<?>[] threads = new CompletableFuture<?>[count];
      Arrays.setAll(
          threads,
          thread ->
              CompletableFuture.runAsync(
                  () -> {
                    start.arriveAndAwaitAdvance();
                    check.accept(thread);
                  },
                  pool));
      CompletableFuture.allOf(threads).join();
    } finally {
      pool.shutdown();
    }
  }
}
