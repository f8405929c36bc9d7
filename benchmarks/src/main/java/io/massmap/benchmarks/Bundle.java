package io.massmap.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;

/** The jar that is being measured. */
final class Bundle {
  private Bundle() {}

  /** Covers names and contents only, since each build gives the jar's entries new times. */
  static String fingerprint(Path jar) throws IOException {
    CRC32 checksum = new CRC32();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      zip.stream()
          .map(entry -> entry.getName() + ' ' + entry.getCrc() + '\n')
          .sorted()
          .forEach(line -> checksum.update(line.getBytes(StandardCharsets.UTF_8)));
    }
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }
}
