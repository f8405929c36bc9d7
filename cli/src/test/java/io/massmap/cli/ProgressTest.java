package io.massmap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.cli.Invocation.Screen;
import io.massmap.format.Released;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a person sees on standard error during long work. */
class ProgressTest {
  private static final String CLEAR_LINE = "\r\u001b[K";

  @TempDir Path folder;

  private static String full(String label) {
    return label + " [" + "#".repeat(40) + "] 100%";
  }

  private static Invocation watch(Object... arguments) {
    return Invocation.on(Screen.MESSAGES, "", arguments);
  }

  private Invocation convert(Path input) {
    return watch("convert", "-i", input, "-o", folder.resolve("out"), "--key", "id", "--columns");
  }

  @Test
  void dumpHasABarOnlyIfItsRowsGoToAFile() throws IOException {
    Path file = Released.path("0.1.0", "converted.massmap");
    Invocation plain = Invocation.of("dump", file);
    Invocation watched = watch("dump", file);
    assertThat(watched.err()).endsWith(full("dumping") + CLEAR_LINE);
    assertThat(watched.lines()).isNotEmpty().isEqualTo(plain.lines());
    assertThat(plain.err()).isEmpty();
    assertThat(Invocation.on(Screen.MESSAGES_AND_DATA, "", "dump", file)).isEqualTo(plain);
  }

  @Test
  void verifyOfOneFileMovesItsBar() throws IOException {
    for (String name : List.of("converted.massmap", "counts.odht")) {
      Path file = Released.path("0.1.0", name);
      assertThat(watch("verify", file).err()).contains(full("verifying") + CLEAR_LINE, "is sound");
    }
  }

  @Test
  void statsAndExpireOfATable() throws IOException {
    Path table = Released.copy("0.1.0", "changed", folder);
    assertThat(watch("stats", table).err())
        .contains(full("opening"))
        .endsWith(full("counting") + CLEAR_LINE);
    assertThat(watch("expire", table, "--older-than", 0, "--dry-run").err())
        .endsWith(full("expiring") + CLEAR_LINE);
    assertThat(watch("expire", table, "--older-than", 0).err())
        .contains(" 25%", " 50%")
        .endsWith(full("expiring") + CLEAR_LINE);
  }

  @Test
  void eachPassOfConvertHasABar() throws IOException {
    Path input = folder.resolve("rows.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(input))) {
      out.write("{\"data\": [{\"id\": 1}, {\"id\": 1}]}".getBytes(UTF_8));
    }
    assertThat(convert(input).failure())
        .containsSubsequence(
            full("decompressing"),
            full("checking"),
            CLEAR_LINE + "note: ",
            full("inferring types"),
            full("reading"),
            full("finding duplicates"),
            CLEAR_LINE + "error: ");
  }

  @Test
  void aStepThatIsNotNeededHasNoBar() throws IOException {
    Path csv = Files.writeString(folder.resolve("rows.csv"), "id\n1\n");
    assertThat(convert(csv).err())
        .contains(full("reading"))
        .doesNotContain("copying", "decompressing", "inferring", "duplicates");

    Path zip = folder.resolve("rows.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
      out.putNextEntry(new ZipEntry("rows.csv"));
      Files.copy(csv, out);
    }
    assertThat(convert(zip).err()).contains(full("decompressing"));
  }

  @Test
  void aPipeIsCountedInMegabytes() {
    String input = "{\"a\": 1}" + " ".repeat(1_000_000);
    assertThat(Invocation.withInput(input, true, "convert", "-i", "-", "-o", folder + "/out").err())
        .startsWith("\rcopying 1 MB" + CLEAR_LINE);
  }

  @Test
  void theFilesOfAFolderAreCopiedUnderOneBar() throws IOException {
    Path source = folder.resolve("source");
    Files.writeString(Files.createDirectories(source.resolve("day=1")).resolve("a"), "ab");
    Files.writeString(source.resolve("b"), "cd");
    Path target = Files.createDirectory(folder.resolve("target"));
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        Terminal.of(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            err,
            () -> true,
            () -> false);
    try (Progress progress = Progress.start(terminal, "copying")) {
      HadoopPaths.download(source.toUri().toString(), Map.of(), target, progress);
    }
    assertThat(err.toString(UTF_8)).contains(" 50%").endsWith(full("copying") + CLEAR_LINE);
    assertThat(target.resolve("day=1/a")).hasContent("ab");
    assertThat(target.resolve("b")).hasContent("cd");
  }
}
