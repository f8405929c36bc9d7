package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.DamagedFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A damaged part is an error that names it, and never a row that is not found. */
class DamagedPartsTest extends SparkSuite {
  @ParameterizedTest
  @CsvSource({
    "massmap, missing",
    "massmap, cut",
    "massmap, swapped",
    "massmap, flipped",
    "packed, missing",
    "packed, cut",
    "packed, swapped",
    "packed, flipped"
  })
  void scansAndLookupsNameTheFile(String layout, String damage) throws IOException {
    export(
        "t",
        range(3000, "id AS k", "md5(string(id)) AS v"),
        "key=k",
        "parts=2",
        "layout=" + layout);
    String join = "SELECT max(v) FROM range(3000) JOIN #t ON id = k";
    // Reading first leaves the sound part mapped, which must not hide what happens to the file.
    assertThat(Rows.of(sql(join))).hasSize(1);

    Path part = parts("t").get(0);
    byte[] bytes = Files.readAllBytes(part);
    Files.delete(part);
    switch (damage) {
      case "cut" -> Files.write(part, Arrays.copyOf(bytes, bytes.length / 2));
      case "swapped" -> Files.copy(parts("t").get(0), part);
      case "flipped" -> {
        bytes[bytes.length / 3] ^= 1;
        Files.write(part, bytes);
      }
      default -> assertThat(part).doesNotExist();
    }
    for (String query : List.of(join, "SELECT max(v) FROM #t")) {
      assertThat(messageOf(DamagedFileException.class, () -> sql(query).collect()))
          .contains(part.toString());
    }
  }
}
