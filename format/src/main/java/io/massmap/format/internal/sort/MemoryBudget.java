package io.massmap.format.internal.sort;

/** The heap that one builder may fill. It may grow as it is asked for more. For one thread. */
public interface MemoryBudget {
  /** Tries to make the budget at least {@code wanted} bytes, and returns what it then is. */
  long grow(long wanted);

  /** Gives back all that was granted. */
  default void release() {}

  static MemoryBudget fixed(long bytes) {
    return wanted -> bytes;
  }

  /** So many thirds of this budget, which grows as a whole, so that the other thirds stay free. */
  default MemoryBudget thirds(int thirds) {
    return wanted -> grow((wanted / thirds + 1) * 3) / 3 * thirds;
  }
}
