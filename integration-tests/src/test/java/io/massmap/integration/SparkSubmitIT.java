package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkSubmitIT {
  @TempDir Path folder;

  @Test
  void theBundleIsTheWholeSetUp() throws Exception {
    exportsReadsAndJoins();
  }

  @Test
  void kryoEncryptionAndListingTheExtensionByHandChangeNothing() throws Exception {
    exportsReadsAndJoins(
        "spark.io.encryption.enabled=true",
        "spark.serializer=org.apache.spark.serializer.KryoSerializer",
        "spark.sql.extensions=io.massmap.spark.MassMapExtensions");
  }

  private void exportsReadsAndJoins(String... settings) throws Exception {
    Random random = new Random(1);
    Map<Integer, String> names = new HashMap<>();
    random.ints(1000, 0, 2000).forEach(id -> names.put(id, "Zoë " + random.nextInt()));
    List<String> customers = names.keySet().stream().map(id -> id + "," + names.get(id)).toList();
    List<String> events = new ArrayList<>();
    List<String> joined = new ArrayList<>();
    for (int event = 0; event < 5000; event++) {
      int id = random.nextInt(2000);
      events.add(id + "," + event);
      if (names.containsKey(id)) {
        joined.add(id + "," + event + "," + names.get(id));
      }
    }
    Files.write(folder.resolve("customers.csv"), customers);
    Files.write(folder.resolve("events.csv"), events);

    SparkSubmit.run(ExportAndJoin.class, folder, "local[2]", List.of(settings));

    assertThat(folder.resolve("plan.txt")).content().contains("MassMapLookupJoin");
    assertThat(Files.readAllLines(folder.resolve("scanned.csv")))
        .containsExactlyInAnyOrderElementsOf(customers);
    assertThat(Files.readAllLines(folder.resolve("joined.csv")))
        .containsExactlyInAnyOrderElementsOf(joined);
    // Spark only warns about an extension that it cannot load, and the jar's own would hide that.
    assertThat(Files.readAllLines(folder.resolve("spark-submit.log")))
        .noneMatch(line -> line.contains("to configure session extensions"));
  }
}
