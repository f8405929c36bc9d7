package io.massmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Released;
import io.massmap.format.internal.part.packed.Sample;
import io.massmap.format.internal.part.range.Spans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands, on copies of the tables that the first release wrote. */
class TablesTest {
  @TempDir Path folder;

  private Path table(String name) throws IOException {
    return Released.copy("0.1.0", name, folder);
  }

  @Test
  void getTellsAMissFromAFailure() throws IOException {
    Path table = table("changed");
    Invocation run = Invocation.withInput("1\r\n2\r\n\r\n3\r\n", false, "get", table);
    assertThat(run)
        .isEqualTo(
            new Invocation(
                Main.NOT_FOUND,
                "{\"k\":1,\"v\":\"new\"}\n{\"k\":3,\"v\":\"old\"}\n",
                "not found: 2\n"));
    assertThat(Invocation.of("get", table, -1, "99999999999").status()).isEqualTo(Main.NOT_FOUND);
    assertThat(Invocation.of("get", table, 2, "--version-as-of", "first").lines())
        .containsExactly("{\"k\":2,\"v\":\"old\"}");
    assertThat(Invocation.of("get", table, "one").failure())
        .contains("expected integer, found 'one'");
    assertThat(Invocation.of("get", table, 1, "--label", "other").failure())
        .contains("'other' was expected");
    assertThat(Invocation.of("get", folder.resolve("missing"), 1).failure())
        .contains("does not exist");
    assertThat(Invocation.of("get", "hdfs:///t", 1, "--conf", "fs.defaultFS=file:///").failure())
        .contains("no host", "HADOOP_CONF_DIR");
    assertThat(Invocation.of("get", folder, 1).failure()).contains("not a table");
    assertThat(Invocation.of("get", table, "--verison", 1).status()).isEqualTo(Main.BAD_FLAGS);
    assertThat(Invocation.of().status()).isEqualTo(Main.BAD_FLAGS);
  }

  @Test
  void noFileOfATableIsWrittenOver() throws IOException {
    Path table = table("changed");
    Path input = Files.writeString(folder.resolve("rows.csv"), "k,v\n1,a\n");
    try (Stream<Path> files = Files.walk(table)) {
      assertThat(files.filter(Files::isRegularFile))
          .hasSizeGreaterThan(3)
          .allSatisfy(
              file ->
                  assertThat(
                          Invocation.of("convert", "-i", input, "-o", file, "--key", "k").failure())
                      .contains("a table's file"));
    }
    assertThat(Invocation.of("verify", table).err()).contains("is sound");
  }

  @Test
  void everyKindIsRead() throws IOException {
    assertThat(Invocation.of("get", table("partitioned"), "[null, \"a\"]").lines())
        .containsExactly("{\"k\":\"a\",\"day\":null,\"v\":3}");
    assertThat(Invocation.of("get", table("vectors"), 1).lines())
        .containsExactly("{\"index\":1,\"value\":[1.0,0.5]}");
    Path counts = table("counts.odht");
    assertThat(Invocation.of("get", counts, "01000000", "[1,0,0,0]").lines())
        .hasSize(2)
        .containsOnly("{\"key\":[1,0,0,0],\"value\":[10,0,0,0]}");
    assertThat(Invocation.of("get", counts, "[1,,0,0,0]").failure()).contains("[1,,0,0,0]");
    for (String name : Released.names("0.1.0")) {
      Path path = Released.path("0.1.0", name);
      assertThat(Invocation.of("verify", path).err()).contains("is sound");
      assertThat(Invocation.of("info", path).json()).isInstanceOf(Map.class);
      assertThat((Integer) ((Map<?, ?>) Invocation.of("stats", path).json()).get("stored_rows"))
          .isGreaterThanOrEqualTo(Invocation.of("dump", path).lines().size());
    }
  }

  @Test
  void aRangeTableTakesAPoint() throws IOException {
    new Spans("long")
        .create(folder, List.of(new Spans.Span(7, 0L, 100L, 1), new Spans.Span(7, 10L, null, 2)));
    assertThat(Invocation.of("get", folder, "[7, 50]").lines())
        .containsExactly(
            "{\"k\":7,\"lo\":10,\"hi\":null,\"n\":2}", "{\"k\":7,\"lo\":0,\"hi\":100,\"n\":1}");
    assertThat(Invocation.of("get", folder, "[7, -1]").status()).isEqualTo(Main.NOT_FOUND);
    assertThat(Invocation.of("get", folder, 7).failure())
        .contains("JSON array with the key [k] and then a point for 'lo'");
    assertThat(Invocation.of("get", folder, "[7]").failure()).contains("a point for 'lo'");
    assertThat(Invocation.of("get", folder, "[7, \"x\"]").failure())
        .contains("point for column 'lo'", "'x'")
        .doesNotContain("key");
    assertThat(Invocation.of("get", folder, "[\"x\", 7]").failure()).contains("key column 'k'");
    assertThat(Invocation.of("verify", folder).err()).contains("is sound");
    assertThat(((Map<?, ?>) Invocation.of("info", folder).json()).get("range"))
        .isEqualTo(List.of("lo", "hi"));
    assertThat(Invocation.of("stats", folder).out()).contains("\"index\"");
  }

  @Test
  void maintenance() throws IOException {
    Path table = table("changed");
    List<String> rows = Invocation.of("dump", table).lines();
    assertThat(Invocation.of("compact", table).lines()).containsExactly("{\"version\":4}");
    assertThat(Invocation.of("dump", table).lines()).containsExactlyInAnyOrderElementsOf(rows);
    assertThat(String.join("", Invocation.of("stats", table).lines()).replace(" ", ""))
        .contains("\"stored_rows\":3,", "\"tombstones\":0", "\"skew\":");

    assertThat(Invocation.of("expire", table, "--older-than", "36500d").lines())
        .containsExactly("{\"versions\":[],\"files\":[]}");
    List<String> planned = Invocation.of("expire", table, "--older-than", "0", "--dry-run").lines();
    assertThat(Invocation.of("history", table).lines()).hasSize(4);
    assertThat(Invocation.of("expire", table, "--older-than", "0s").lines())
        .isEqualTo(planned)
        .singleElement()
        .asString()
        .startsWith("{\"versions\":[2,3],");
    assertThat(Invocation.of("rollback", table, 2).failure()).contains("has expired");
    assertThat(Invocation.of("rollback", table, "first").lines())
        .containsExactly("{\"version\":6}");
    assertThat(Invocation.of("history", table).lines())
        .first()
        .asString()
        .contains("\"operation\":\"create\",\"tags\":[\"first\"]");
    assertThat(Invocation.of("compact", table("vectors")).failure())
        .contains("another kind of table");
    assertThat(Invocation.of("history", table("counts.odht")).failure())
        .contains("only a table has versions");
  }

  @Test
  void aPackedTableIsReadAndDescribed() throws IOException {
    Path table = folder.resolve("packed");
    Path part = table.resolve(Sample.ofEveryEncoding(20).export(table, 0).name());

    assertThat(Invocation.of("get", table, 3).lines())
        .containsExactly(
            "{\"c0\":3,\"c1\":null,\"c2\":0,\"c3\":0.03,\"c4\":\"red\",\"c5\":\"id-3\",\"c6\":null,\"c7\":false}");
    assertThat(Invocation.of("dump", table).lines()).hasSize(20);
    assertThat(Invocation.of("verify", table).err()).contains("is sound");
    assertThat(((Map<?, ?>) Invocation.of("info", table).json()).get("layout")).isEqualTo("packed");
    assertThat(String.join("", Invocation.of("stats", table).lines()).replace(" ", ""))
        .contains("\"overflow\":200,", "\"c4\":{\"dictionary,2bits\":1}");
    assertThat(Invocation.of("get", part, 3).failure()).contains("give the table's folder");
  }

  @Test
  void verifyNamesTheDamage() throws IOException {
    Path file = table("converted.massmap");
    byte[] bytes = Files.readAllBytes(file);
    bytes[30] ^= 1;
    Files.write(file, bytes);
    assertThat(Invocation.of("verify", file).failure()).contains("converted.massmap", "block 0");
  }

  @Test
  void eachCommandHasHelpWithAnExample() {
    for (String command :
        "convert get dump info stats verify merge history rollback compact expire".split(" ")) {
      assertThat(Invocation.of(command, "--help").lines())
          .anyMatch(line -> line.startsWith("  massmap " + command + " "));
    }
  }
}
