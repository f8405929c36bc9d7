package io.massmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Fixtures;
import io.massmap.format.internal.msgpack.JsonText;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.part.rowwise.MassMap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that stand in for the Rust tool's, against files that the crate wrote. */
class RustToolTest {
  @TempDir Path folder;

  private static Path fixture(String name) {
    return Fixtures.path("massmap/" + name);
  }

  private Path convert(String json, Object... flags) throws IOException {
    Path output = folder.resolve(UUID.randomUUID().toString());
    Invocation.of(
            Stream.concat(
                    Stream.of(
                        "convert",
                        "--input",
                        Files.writeString(folder.resolve("in.json"), json),
                        "--output",
                        output),
                    Arrays.stream(flags))
                .toArray())
        .lines();
    return output;
  }

  @Test
  void convertWritesTheCratesBytes() throws IOException {
    Path output =
        convert(
            "[" + String.join(",", Files.readAllLines(fixture("value-json.jsonl"))) + "]",
            "--bucket-count",
            5,
            "--buffer-size",
            4096);
    assertThat(Maps.withoutTail(Files.readAllBytes(output)))
        .isEqualTo(Files.readAllBytes(fixture("value-json.massmap")));
    Invocation.of(
            "convert",
            "-i",
            fixture("value-json.jsonl"),
            "-o",
            folder.resolve("lines"),
            "--bucket-count",
            5)
        .lines();
    assertThat(folder.resolve("lines")).hasSameBinaryContentAs(output);
  }

  @Test
  void anObjectIsInsertedInTheOrderOfItsKeysBytes() throws IOException {
    Path object =
        convert(
            "{\"😀\": 1e0, \"b\": 0, \"\uffff\": -0, \"a\": {\"y\": 18446744073709551615, \"x\": 18446744073709551616}, \"b\": -1}",
            "--bucket-count",
            1);
    Path pairs =
        convert(
            "[[\"a\", {\"x\": 1.8446744073709552e19, \"y\": 18446744073709551615}], [\"b\", -1], [\"\uffff\", -0.0], {\"value\": 1.0, \"key\": \"😀\"}]",
            "--bucket-count",
            1);
    assertThat(object).hasSameBinaryContentAs(pairs);
  }

  @Test
  void aPolicyThatIsGivenHoldsForAnObjectsNamesToo() throws IOException {
    String object = "{\"a\": 1, \"a\": 2}";
    for (String policy : List.of("keep", "first", "last")) {
      assertThat(convert(object, "--on-duplicate", policy))
          .hasSameBinaryContentAs(convert("[[\"a\", 1], [\"a\", 2]]", "--on-duplicate", policy));
    }
    Path output = folder.resolve("out");
    assertThat(
            Invocation.withInput(
                    object, false, "convert", "-i", "-", "-o", output, "--on-duplicate=fail")
                .failure())
        .contains("1 key is in more than one row");
  }

  @Test
  void verifySaysWhenAFileHasNoChecksums() throws IOException {
    assertThat(Invocation.of("verify", convert("{\"a\": 1}")).err()).contains("is sound.");
    assertThat(Invocation.of("verify", fixture("merged.massmap")).err()).contains("no checksums");
  }

  @Test
  void infoPrintsTheToolsJsonAndThenAValueOrABucket() throws IOException {
    Path file = convert("{\"a\": [1]}", "--hash-seed", "18446744073709551615");
    int bucket;
    try (MassMap map = MassMap.open(file)) {
      bucket = map.bucketOf("a");
    }
    assertThat(Invocation.of("info", file, "-k", "a", "-b", bucket).out())
        .isEqualTo(
            """
        {
          "header": {
            "meta_offset": 30,
            "meta_length": %d
          },
          "meta": {
            "entry_count": 1,
            "bucket_count": 65536,
            "occupied_bucket_count": 1,
            "occupied_bucket_range": {
              "start": %d,
              "end": %d
            },
            "hash_config": {
              "name": "foldhash",
              "parameters": {
                "seed": 18446744073709551615
              }
            },
            "key_type": "alloc::string::String",
            "value_type": "serde_json::value::Value"
          }
        }
        [1]
        [
          [
            "a",
            [
              1
            ]
          ]
        ]
        """
                .formatted(
                    ByteBuffer.wrap(Files.readAllBytes(file)).getLong(16), bucket, bucket + 1));
    assertThat(Invocation.of("info", file, "--key", "b").status()).isEqualTo(Main.NOT_FOUND);
    assertThat(Invocation.of("info", file, "--bucket", 65536).failure())
        .contains("from 0 to 65535");
  }

  @Test
  void mergeWritesTheCratesBytes() throws IOException {
    Path output = folder.resolve("merged");
    Invocation merge =
        Invocation.of(
            "merge",
            "-i",
            fixture("shard-1.massmap"),
            "-i",
            fixture("shard-0.massmap"),
            "-o",
            output);
    assertThat(merge.lines()).isEqualTo(Invocation.of("info", fixture("merged.massmap")).lines());
    assertThat(
            Invocation.of("merge", "-i", fixture("shard-0.massmap"), "-i", output, "-o", output)
                .failure())
        .contains("overlaps");
    assertThat(output).hasSameBinaryContentAs(fixture("merged.massmap"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "strings",
        "empty",
        "duplicates",
        "key-u64",
        "key-u128",
        "key-i8",
        "key-bool",
        "key-tuple",
        "key-vec-u8",
        "value-enum",
        "layout-0.1.2",
        "hash-fnv1a64"
      })
  void aCratesFileIsDumpedSearchedAndVerified(String name) throws IOException {
    Path file = fixture(name + ".massmap");
    List<String> dumped = Invocation.of("dump", file).lines();
    Set<String> keys = new LinkedHashSet<>();
    for (String line : Files.readAllLines(fixture(name + ".jsonl"))) {
      Object key = ((Map<?, ?>) Fixtures.parse(line)).get("key");
      keys.add(
          name.equals("key-vec-u8")
              ? HexFormat.of().formatHex(Fixtures.bytes(key))
              : key instanceof List ? JsonText.of(key) : key.toString());
    }
    assertThat(dumped).hasSameSizeAs(Files.readAllLines(fixture(name + ".jsonl")));
    assertThat(
            Invocation.of(Stream.concat(Stream.of("get", file, "--"), keys.stream()).toArray())
                .lines())
        .containsExactlyInAnyOrderElementsOf(dumped);
    assertThat(Invocation.of("verify", file).err()).contains("is sound");
  }

  @Test
  void aFileWithAnUnknownHashIsOnlyDumped() {
    assertThat(Invocation.of("dump", fixture("hash-unknown.massmap")).lines()).hasSize(300);
    assertThat(Invocation.of("get", fixture("hash-unknown.massmap"), "a").failure())
        .contains("'in-house' is not known");
  }

  @Test
  void npyAndRawFilesAreRead() throws IOException {
    assertThat(
            Invocation.of("dump", Fixtures.path("vector/longs.npy")).lines().stream()
                .map(row -> row.replace(":", ": ").replace(",", ", ")))
        .containsExactlyElementsOf(Files.readAllLines(Fixtures.path("vector/longs.npy.jsonl")));
    Path raw = Files.write(folder.resolve("raw"), new byte[] {1, 2, 3, -1});
    assertThat(Invocation.of("get", raw, 1, "--element-type", "ubyte", "--dimension", 2).lines())
        .containsExactly("{\"index\":1,\"value\":[3,255]}");
  }
}
