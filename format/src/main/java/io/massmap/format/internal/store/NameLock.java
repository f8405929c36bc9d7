package io.massmap.format.internal.store;

/**
 * A lock on a file name for the threads of a JVM, on a file system that would let two of them take
 * it at once.
 *
 * <p>The lock goes by the name alone, since one folder may have several locations. It is an
 * interned string, so that copies of this class in other class loaders share it.
 */
public final class NameLock {
  private NameLock() {}

  /** Tries to take a name, and says whether it did. */
  public interface Attempt<E extends Exception> {
    boolean run() throws E;
  }

  /** Runs an attempt while no other thread runs one for that name. Calls may nest. */
  public static <E extends Exception> boolean take(String name, Attempt<E> attempt) throws E {
    Object lock = ("io.massmap turn at " + name).intern();
    synchronized (lock) {
      return attempt.run();
    }
  }
}
