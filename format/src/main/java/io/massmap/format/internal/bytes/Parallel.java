package io.massmap.format.internal.bytes;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Overlaps actions that wait on a file system. The caller works too, and takes helpers from a
 * bounded pool only if they are free, so nested calls cannot starve each other.
 */
public final class Parallel {
  private static final int MAX_HELPERS = 32;

  private static final ThreadPoolExecutor POOL =
      new ThreadPoolExecutor(
          0, 2 * MAX_HELPERS, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), Parallel::newThread);

  private final int count;
  private final IntConsumer action;

  // All guarded by this.
  private final Set<Thread> helpers = new HashSet<>();
  private int recruited;
  private int next;
  private @Nullable Throwable failure;

  private Parallel(int count, IntConsumer action) {
    this.count = count;
    this.action = action;
  }

  /**
   * Runs the action on each number below {@code count}, and throws the first failure. No action is
   * still running when it returns or throws.
   */
  public static void forEach(int count, IntConsumer action) {
    if (count == 1) {
      action.accept(0);
    } else if (count > 1) {
      Parallel run = new Parallel(count, action);
      run.work();
      run.awaitHelpers();
    }
  }

  /** A helper outlives the task that started it, so it inherits none of that task's state. */
  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "massmap-read", 0, false);
    thread.setDaemon(true);
    return thread;
  }

  private void work() {
    try {
      for (int number = claim(); number < count; number = claim()) {
        action.accept(number);
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  /** Whoever starts an action recruits one helper, so quick actions wake few threads. */
  private synchronized int claim() {
    if (failure != null || next == count) {
      return count;
    }
    if (next + 1 < count && recruited < MAX_HELPERS && recruited == helpers.size()) {
      try {
        POOL.execute(this::help);
        recruited++;
      } catch (RejectedExecutionException e) {
        // The pool is busy, so those who are at work already do more of it.
        return next++;
      }
    }
    return next++;
  }

  private void help() {
    synchronized (this) {
      helpers.add(Thread.currentThread());
    }
    try {
      work();
    } finally {
      synchronized (this) {
        helpers.remove(Thread.currentThread());
        notifyAll();
      }
    }
  }

  private synchronized void fail(Throwable e) {
    if (failure == null) {
      failure = e;
    }
  }

  private synchronized void awaitHelpers() {
    boolean interrupted = false;
    while (!helpers.isEmpty()) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
        helpers.forEach(Thread::interrupt);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure instanceof RuntimeException e) {
      throw e;
    }
    if (failure instanceof Error e) {
      throw e;
    }
  }
}
