package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Released;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command line's own jar, as a process, on a local disk and on HDFS. */
class CommandLineIT {
  @TempDir Path folder;

  private String run(int status, Object... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xmx48m",
                "-Xlog:class+load:file=classes.log",
                "-jar",
                System.getProperty("massmap.cli")));
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("err"))).isEqualTo(status);
    return out;
  }

  @Test
  void aFileLargerThanTheHeapIsConvertedAndReadWithNoHadoop() throws Exception {
    String filler = "x".repeat(250);
    Files.write(
        folder.resolve("big.csv"),
        (Iterable<String>)
            Stream.concat(
                    Stream.of("id,text"),
                    IntStream.range(0, 300_000).mapToObj(id -> id + "," + filler))
                ::iterator);
    assertThat(run(0, "convert", "-i", "big.csv", "-o", "big.massmap", "--key", "id"))
        .contains("\"entry_count\": 300000");
    assertThat(run(1, "get", "big.massmap", "299999", "none")).contains(filler);
    assertThat(folder.resolve("classes.log"))
        .content()
        .contains("io.massmap")
        .doesNotContain("hadoop");
    assertThat(run(0, "--version")).matches("massmap \\d+\\.\\d+\\.\\d+.*\\R");
  }

  @Test
  void filesAndTablesOnHdfs() throws Exception {
    String base = Hdfs.uri() + "/cli/";
    Hdfs.fileSystem()
        .copyFromLocalFile(
            new org.apache.hadoop.fs.Path(Released.path("0.1.0", "changed").toUri()),
            new org.apache.hadoop.fs.Path(base + "table"));
    assertThat(run(0, "compact", base + "table")).isEqualTo("{\"version\":4}\n");
    assertThat(run(0, "expire", base + "table", "--older-than", "0"))
        .startsWith("{\"versions\":[2,3]");
    assertThat(run(0, "get", base + "table", 1)).isEqualTo("{\"k\":1,\"v\":\"new\"}\n");
    run(
        0,
        "convert",
        "-i",
        Files.writeString(folder.resolve("in.json"), "{\"é\": 1}"),
        "-o",
        base + "file");
    assertThat(run(0, "dump", base + "file")).isEqualTo("{\"key\":\"é\",\"value\":1}\n");
    assertThat(Files.readAllLines(folder.resolve("err")))
        .as("Nothing but what JDK 24 and later say of Hadoop's use of Unsafe")
        .allMatch(line -> line.matches("WARNING: .*Unsafe.*"));
  }
}
