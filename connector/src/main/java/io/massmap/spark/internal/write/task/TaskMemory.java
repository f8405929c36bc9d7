package io.massmap.spark.internal.write.task;

import io.massmap.format.internal.sort.MemoryBudget;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.memory.TaskMemoryManager;

/** A builder's memory, taken from Spark's execution memory as the builder fills it. */
final class TaskMemory extends MemoryConsumer implements MemoryBudget {
  /** Taken at a time. A builder may use this much even if Spark grants none, so that it goes on. */
  private static final long STEP = 4 << 20;

  /** Past this, a larger sort is no faster than a merge. */
  private static final long MAX_BUDGET = 1L << 30;

  TaskMemory(TaskMemoryManager memory) {
    super(memory, memory.pageSizeBytes(), MemoryMode.ON_HEAP);
  }

  @Override
  public long grow(long wanted) {
    if (getUsed() < Math.min(wanted, MAX_BUDGET)) {
      acquireMemory(Math.min(wanted + STEP, MAX_BUDGET) - getUsed());
    }
    return Math.max(STEP, getUsed());
  }

  @Override
  public void release() {
    freeMemory(getUsed());
  }

  /** A builder spills when it is refused more, and cannot at any other time. */
  @Override
  public long spill(long size, MemoryConsumer trigger) {
    return 0;
  }
}
