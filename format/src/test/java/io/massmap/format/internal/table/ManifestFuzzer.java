package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Fuzzer;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.ResidentBytes;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorShape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** The members of a manifest, to which the right checksum is added. */
public final class ManifestFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() throws IOException {
    PartFile file =
        new PartFile(
            "", 1, false, "part-1-" + new UUID(0, 0) + ".massmap", 300, 2, 1, "a".repeat(64));
    byte[] json =
        ManifestJson.write(
            new HashManifest(
                Tables.commit(1), Tables.definition(Layout.MASSMAP, 2), List.of(file)));
    VectorShape shape = VectorShape.array(ElementType.FLOAT, 8);
    VectorPart part =
        new VectorPart("part-1-" + new UUID(0, 0) + ".bin", shape, 5, "a".repeat(64), 7);
    byte[] vectors = ManifestJson.write(new VectorManifest(Tables.commit(1), shape, List.of(part)));
    int trailer = ManifestJson.trailer(json, 0).length();
    PartFile packedFile =
        new PartFile(
            "",
            1,
            false,
            file.name().replace("massmap", "packed"),
            300,
            2,
            1,
            file.digest(),
            null,
            null,
            "{\"a\":1}");
    byte[] packed =
        ManifestJson.write(
            new HashManifest(
                Tables.commit(1)
                    .withUnknowns(new UnknownFields(List.of("later"), "{\"b\":[1.5]}"))
                    .identified(),
                Tables.definition(Layout.PACKED, 2),
                List.of(packedFile)));
    return Stream.of(json, packed, vectors)
        .map(whole -> Arrays.copyOf(whole, whole.length - trailer))
        .toList();
  }

  @Override
  public void parse(byte[] input) {
    byte[] trailer = ManifestJson.trailer(input, input.length).getBytes(StandardCharsets.UTF_8);
    byte[] json =
        ByteBuffer.allocate(input.length + trailer.length).put(input).put(trailer).array();
    try {
      Manifest version = ManifestJson.read(ResidentBytes.wrap("fuzzed", json));
      List<? extends StoredFile<?>> files =
          version instanceof HashManifest manifest
              ? manifest.files()
              : ((VectorManifest) version).files();
      for (StoredFile<?> file : files) {
        assertThat(file.name()).doesNotContain("/", "..");
      }
    } catch (DamagedFileException | UnsupportedFormatException e) {
      assertThat(e).hasMessageContaining("fuzzed");
    }
  }
}
