package io.massmap.format.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Fuzzer;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.bytes.ResidentBytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** The members of a manifest, to which the right checksum is added. */
public final class ManifestFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() throws IOException {
    PartFile file =
        new PartFile(1, "part-1-" + new UUID(0, 0) + ".massmap", 300, 2, 1, "a".repeat(64));
    byte[] json =
        ManifestJson.write(new Manifest(1, Instant.EPOCH, Tables.definition(2), List.of(file)));
    return List.of(Arrays.copyOf(json, json.length - ManifestJson.trailer(json, 0).length()));
  }

  @Override
  public void parse(byte[] input) {
    byte[] trailer = ManifestJson.trailer(input, input.length).getBytes(StandardCharsets.UTF_8);
    byte[] json =
        ByteBuffer.allocate(input.length + trailer.length).put(input).put(trailer).array();
    try {
      for (PartFile file : ManifestJson.read(ResidentBytes.wrap("fuzzed", json)).files()) {
        assertThat(file.name()).doesNotContain("/", "..");
      }
    } catch (DamagedFileException | UnsupportedFormatException e) {
      assertThat(e).hasMessageContaining("fuzzed");
    }
  }
}
