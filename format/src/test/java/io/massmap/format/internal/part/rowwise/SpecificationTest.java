package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.WrittenFile;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the writer to docs/format.md. A changed digest here means a changed format. */
class SpecificationTest {
  @ParameterizedTest
  @CsvSource({"0,1,12", "1,1,4", "3000,101,6", "3000,64,12"})
  void aReaderThatFollowsThePageFindsEveryKey(int count, int buckets, int blockBits)
      throws Exception {
    List<Entry> entries =
        IntStream.range(0, count).mapToObj(i -> Entry.of(i % 2500, "v" + i)).toList();
    BuildOptions options =
        Maps.longKeys().hash(KeyHash.foldhash(-3)).buckets(buckets).blockBits(blockBits);
    SpecReader reader = new SpecReader(Maps.build(options, entries));
    reader.verify();
    for (int key = 0; key < 3000; key++) {
      List<String> expected =
          IntStream.of(key, key + 2500)
              .filter(i -> i < count)
              .mapToObj(i -> entries.get(i).value())
              .toList();
      assertThat(reader.valuesOf(key)).isEqualTo(key < 2500 ? expected : List.of());
      assertThat(reader.valuesInBucketOf(key)).isEqualTo(key < 2500 ? expected : List.of());
    }
  }

  @Test
  void theExampleOnThePageIsWhatTheWriterWrites() throws Exception {
    String page = Files.readString(Path.of("..", "docs", "format.md"));
    List<Entry> entries =
        List.of(Entry.of(1, "one"), Entry.of(7, "seven"), Entry.of(-1, "minus one"));
    byte[] file = Maps.build(Maps.longKeys().asPart(0, 1).buckets(2), entries);
    SpecReader reader = new SpecReader(file);
    String dump = page.split("```hex\n", 2)[1].split("```", 2)[0];
    assertThat(dump.replaceAll("#.*|\\s", "")).isEqualTo(Entry.hex(file));
    for (long key : new long[] {1, 7, -1}) {
      SpecReader.Probe probe = reader.probe(key);
      assertThat(page)
          .contains(
              "| %d | `%016x` | `%016x` | %d | %d | %d | %d | %d |"
                  .formatted(
                      key,
                      reader.hash(key),
                      probe.signature(),
                      probe.group(),
                      probe.pilot(),
                      probe.slot(),
                      probe.offset(),
                      probe.length()));
    }
  }

  @Test
  void aSingleFileKeepsItsBytes() throws Exception {
    List<Entry> entries =
        IntStream.range(0, 5000).mapToObj(i -> Entry.of("key " + i, i * i)).toList();
    BuildOptions options = new BuildOptions(KeyType.of(KeyField.STRING), "u32");
    byte[] file = Maps.build(options.hash(KeyHash.foldhash(42)).buckets(1024), entries);
    assertThat(List.of(sha256(Maps.withoutTail(file)), sha256(file)))
        .containsExactly(
            "cc4f2777d02b4404a1d15fadaba9b8b3b2978872ff381a4b2b0ffe71231c292d",
            "8f70a9114ce41cf646e06f399987cdf3e1ea27c8f414d0f2f407b5c5b0f295c7");
  }

  @Test
  void aPartKeepsItsBytes() throws Exception {
    try (MassMapBuilder builder = Maps.longKeys().asPart(0, 1).newBuilder()) {
      Maps.addAll(builder, Maps.numbered(70_000));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      WrittenFile written = builder.writeTo(out);
      byte[] file = out.toByteArray();
      String digest = sha256(Arrays.copyOf(file, file.length - 89));
      assertThat(written).isEqualTo(new WrittenFile(file.length, 70_000, 1024, digest));
      assertThat(Maps.open(file).digest()).contains(digest);
      assertThat(List.of(sha256(Maps.withoutTail(file)), sha256(file)))
          .containsExactly(
              "98fe72916ad085bb8bbf92e025611b63395fac7537fa23aeb53e10c467e64127",
              "dcf3a45d61a27c38424bb31784c201eb638d22bc450e14874f21ad6670df74f4");
    }
  }

  private static String sha256(byte[] bytes) throws NoSuchAlgorithmException {
    return Entry.hex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }
}
