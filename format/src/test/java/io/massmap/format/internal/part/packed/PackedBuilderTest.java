package io.massmap.format.internal.part.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.Jvm;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.lookup.Rows;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.sort.SortSpace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackedBuilderTest {
  private static final int HEAVY_ROWS = 400_000;

  @TempDir Path folder;

  @Test
  void theSameRowsGiveTheSameFileInAnyOrderAndAnyMemory() {
    Sample sample = Sample.ofEveryEncoding(80_000);
    byte[] file = sample.build();
    Collections.shuffle(sample.entries, new Random(1));
    sample.space = SortSpace.ofBytes(600_000).spillingTo(folder);

    assertThat(sample.build()).isEqualTo(file);
    assertThat(Sample.open(file).metadata().hash().shards()).isEqualTo(2);
    sample.assertReadsBack(Sample.open(file), 2048);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRepeatedKeyIsRefusedBeforeTheFirstByte() throws IOException {
    Sample sample = Sample.ofEveryEncoding(30);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (PartBuilder builder =
        new PackedBuilder(sample.schema, sample.hasher(), 0, Duplicates.fail(), sample.space)) {
      Maps.addAll(builder, sample.entries);

      assertThatThrownBy(() -> builder.writeTo(out)).isInstanceOf(DuplicateKeysException.class);
    }
    assertThat(out.size()).isZero();
  }

  @Test
  void aFileMayHaveNoRowsOrOnlyKeys() {
    for (Sample sample :
        List.of(new Sample("long", "string", "double"), new Sample("string").add("").add("a"))) {
      sample.assertReadsBack(Sample.open(sample.build()), 5);
    }
  }

  /** Builds a part of 400 MB, nearly all of it one key's, and prints how many rows that finds. */
  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0], "part.packed");
    Sample sample = new Sample("long", "binary");
    SplittableRandom random = new SplittableRandom(1);
    byte[] value = new byte[1000];
    MessagePackWriter entry = new MessagePackWriter();
    try (PartBuilder builder =
            new PackedBuilder(
                sample.schema,
                sample.hasher(),
                0,
                Duplicates.keep(),
                SortSpace.ofBytes(32 << 20).spillingTo(file.getParent()));
        OutputStream out = Files.newOutputStream(file)) {
      for (int i = 0; i < HEAVY_ROWS; i++) {
        random.nextBytes(value);
        entry.clear();
        entry.writeLong(i % 100 == 0 ? -i - 1 : 7);
        entry.writeBinary(value);
        builder.addEncoded(entry.buffer(), 0, entry.size());
      }
      builder.writeTo(out);
    }
    PackedPart part = PackedPart.open(ResidentBytes.map(file));
    RowBatch rows = Rows.batch(sample.schema, 2048);
    PartLookup lookup = new PackedLookup(1, number -> part, rows);
    long count = 0;
    for (lookup.start(sample.probes(Maps.keys(7, 8))); lookup.next(); ) {
      count += rows.size();
    }
    System.out.println(
        Files.size(file) / Runtime.getRuntime().maxMemory() + " heaps, " + count + " rows");
  }

  @Test
  void aPartAndAKeyMayBeSeveralTimesTheHeap() throws IOException {
    try (Jvm jvm = new Jvm(PackedBuilderTest.class, folder)) {
      assertThat(jvm.lines()).containsExactly("3 heaps, 396000 rows");
    }
  }
}
