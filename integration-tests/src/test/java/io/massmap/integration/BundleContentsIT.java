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
  private static final int VERSION_OFFSET = 7;
  private static final byte JAVA_8 = 52;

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
  void everyListedServiceIsInTheBundleAndLoadsOnJava8() throws IOException {
    List<String> services =
        names.stream().filter(name -> name.matches("META-INF/services/.+")).toList();
    assertThat(services).isNotEmpty();
    for (String service : services) {
      String text =
          new String(bundle.getInputStream(bundle.getEntry(service)).readAllBytes(), UTF_8);
      for (String provider : text.replaceAll("#.*", "").strip().split("\\s+")) {
        String file = provider.replace('.', '/') + ".class";
        assertThat(names).as(service).contains(file);
        byte[] bytes = bundle.getInputStream(bundle.getEntry(file)).readAllBytes();
        assertThat(bytes[VERSION_OFFSET]).as(provider).isEqualTo(JAVA_8);
      }
    }
  }
}
