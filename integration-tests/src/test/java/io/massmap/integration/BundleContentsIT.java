package io.massmap.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BundleContentsIT {
  @AutoClose private final ZipFile bundle = new ZipFile(System.getProperty("massmap.bundle"));
  private final List<String> names = bundle.stream().map(ZipEntry::getName).toList();

  BundleContentsIT() throws IOException {}

  @Test
  void everyClassIsOursOrRelocated() {
    assertThat(names)
        .filteredOn(name -> name.endsWith(".class"))
        .anyMatch(name -> name.startsWith("io/massmap/format/"))
        .anyMatch(name -> name.startsWith("io/massmap/spark/"))
        .allMatch(name -> name.matches("io/massmap/(format|spark|shaded)/.*"));
  }

  @Test
  void sparkScalaAndHadoopAreNotEvenRelocated() {
    assertThat(names)
        .filteredOn(name -> name.startsWith("io/massmap/shaded/"))
        .isNotEmpty()
        .noneMatch(name -> name.matches(".*/(spark|scala|hadoop)/.*"));
  }

  @Test
  void everyListedServiceIsInTheBundle() throws IOException {
    List<String> services =
        names.stream().filter(name -> name.matches("META-INF/services/.+")).toList();
    assertThat(services).isNotEmpty();
    for (String service : services) {
      String text =
          new String(bundle.getInputStream(bundle.getEntry(service)).readAllBytes(), UTF_8);
      assertThat(text.replaceAll("#.*", "").strip().split("\\s+"))
          .as(service)
          .allMatch(provider -> names.contains(provider.replace('.', '/') + ".class"));
    }
  }
}
