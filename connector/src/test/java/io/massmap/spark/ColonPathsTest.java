package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.api.MassMapWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads of paths with a colon, which Hadoop takes for the end of a scheme. */
@DisabledOnOs(OS.WINDOWS)
class ColonPathsTest extends SparkSuite {
  @ParameterizedTest
  @ValueSource(strings = {"massmap", "mmap-vector", "odht"})
  void inAFolderOrAFile(String format) throws IOException {
    AnySource.writer(format).save(path("t"));
    Path moved = Files.createDirectories(folder.resolve("at 12:30")).resolve("a:b");
    Files.move(folder.resolve("t"), moved);

    Dataset<Row> table = AnySource.reader(format).load(moved.toString());
    assertThat(Rows.of(AnySource.join(table))).isEqualTo(AnySource.ROWS);
    String relative = "./" + Path.of("").toAbsolutePath().relativize(moved);
    assertThat(Rows.of(AnySource.reader(format).load(relative))).isEqualTo(AnySource.ROWS);
    assertThat(refusal(() -> AnySource.reader(format).load("a:b").collect())).contains("./a:b");
    assertThat(refusal(() -> AnySource.reader(format).load("./a:b").collect()))
        .contains(Path.of("a:b").toAbsolutePath().toString());
  }

  @Test
  void inWhatAGlobMatchesOrPasses() throws IOException {
    String[] names = {"d:1/a:1.massmap", "d:1/b.massmap", "d:2/a:2.massmap", "e/[x].massmap"};
    for (int i = 0; i < names.length; i++) {
      Files.createDirectories(folder.resolve(names[i]).getParent());
      try (MassMapWriter writer = new MassMapWriter("i64", "i64");
          OutputStream out = Files.newOutputStream(folder.resolve(names[i]))) {
        writer.add((long) i, 0L);
        writer.writeTo(out);
      }
    }
    assertThat(keysOf("d:1")).isEqualTo("[0][1]");
    assertThat(keysOf("d:1/a:1.massmap")).isEqualTo("[0]");
    assertThat(keysOf("d:?/a:*")).isEqualTo("[0][2]");
    assertThat(keysOf("*/b.massmap")).isEqualTo("[1]");
    assertThat(keysOf("{d:2,e}")).isEqualTo("[2][3]");
    assertThat(keysOf("{d:1/b,d:2/a:2}.massmap")).isEqualTo("[1][2]");
    assertThat(keysOf("?/\\[x\\].massmap")).isEqualTo("[3]");
    assertThat(refusal(() -> keysOf("d:3/*"))).contains("does not exist");
    assertThat(messageOf(IOException.class, () -> keysOf("d:[1"))).contains("Illegal file pattern");
  }

  private String keysOf(String glob) {
    return String.join("", Rows.of(load(path(glob)).select("key")));
  }
}
