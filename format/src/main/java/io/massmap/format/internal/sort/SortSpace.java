package io.massmap.format.internal.sort;

import java.nio.file.Path;

/** The space for a builder's rows: memory up to a budget, and past that a directory. */
public record SortSpace(MemoryBudget memory, Path directory, SpillCipher cipher) {
  private static final long DEFAULT_BUDGET = 64 << 20;

  /** 64 MiB, and then {@code java.io.tmpdir}. */
  public static SortSpace defaults() {
    return ofBytes(DEFAULT_BUDGET);
  }

  /** So many bytes, and then {@code java.io.tmpdir}. */
  public static SortSpace ofBytes(long bytes) {
    return new SortSpace(
        MemoryBudget.fixed(bytes), Path.of(System.getProperty("java.io.tmpdir")), SpillCipher.NONE);
  }

  public SortSpace spillingTo(Path other) {
    return new SortSpace(memory, other, cipher);
  }

  /** Returns a sorter that keeps to so many thirds of the memory. */
  public RecordSorter newSorter(int thirds) {
    return new RecordSorter(new SortSpace(memory.thirds(thirds), directory, cipher));
  }
}
