package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Jvm;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.sort.SortSpace;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapTest {
  private static final int ENTRIES = 400_000;

  /**
   * Builds a part of 400 MB, nearly all of it one key's, and prints how many entries that finds.
   */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0], "part.massmap");
    BuildOptions options =
        Maps.longKeys()
            .asPart(0, 1)
            .space(SortSpace.ofBytes(32 << 20).spillingTo(file.getParent()));
    try (MassMapBuilder builder = options.newBuilder();
        OutputStream out = Files.newOutputStream(file)) {
      for (int i = 0; i < ENTRIES; i++) {
        builder.add(i % 100 == 0 ? -i - 1 : 7, i + "x".repeat(1000));
      }
      builder.writeTo(out);
    }
    BatchLookup lookup = MassMap.open(file).newLookup();
    Entries found = new Entries(100);
    long count = 0;
    for (lookup.start(Maps.batch(Maps.keys(7, 8))); lookup.next(found); ) {
      count += found.size();
    }
    System.out.println(
        Files.size(file) / Runtime.getRuntime().maxMemory() + " heaps, " + count + " entries");
  }

  @Test
  void aPartAndAKeyMayBeSeveralTimesTheHeap(@TempDir Path folder) throws IOException {
    try (Jvm jvm = new Jvm(SmallHeapTest.class, folder)) {
      assertThat(jvm.lines()).containsExactly("3 heaps, 396000 entries");
    }
  }
}
