package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.MassMapException;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.maintenance.TableCheck;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.VectorShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableCheckTest {
  @TempDir Path root;

  private Folder folder() {
    return new LocalFolder(root);
  }

  @Test
  void everyFaultIsInOneTree() throws IOException {
    List<PartFile> files = commit(Tables.write(folder(), 1, 6, Maps.numbered(18_000))).files();
    assertThat(TableCheck.verify(folder())).isEmpty();

    flip(files.get(0), 10, 5000, 17_000);
    Files.delete(root.resolve(files.get(1).name()));
    Files.write(root.resolve(files.get(2).name()), new byte[7]);
    flip(files.get(4), files.get(4).length() - 30);

    assertThat(TableCheck.verify(folder()).orElseThrow().toString())
        .isEqualTo(
            """
            table %s
            +- part 0 (%s)
            |  +- blocks 0 to 1 (bytes 0 to 8192): the checksum fails
            |  +- block 4 (bytes 16384 to 20480): the checksum fails
            +- part 1 (%s): the table lists it, but it is missing; this version may have expired
            +- part 2 (%s): it has 7 bytes, and the table says %d
            +- part 4 (%s): its footer fails its checksum"""
                .formatted(
                    root,
                    files.get(0).name(),
                    files.get(1).name(),
                    files.get(2).name(),
                    files.get(2).length(),
                    files.get(4).name()));
  }

  @Test
  void aSoundFileInTheWrongPlaceIsAFault() throws IOException {
    PartFile file = Tables.write(folder(), 1, 2, Maps.numbered(100)).files().get(0);
    PartFile moved =
        new PartFile(
            "",
            1,
            false,
            file.name(),
            file.length(),
            file.rows() + 1,
            file.positions(),
            file.digest());
    commit(new HashManifest(Tables.commit(1), Tables.definition(2), List.of(moved)));
    assertThat(TableCheck.verify(folder()).orElseThrow().toString())
        .contains("keys: " + file.rows() + " are not where", "rows: it has " + file.rows());
  }

  @Test
  void aFolderWithNoTableIsAFault() throws IOException {
    assertThat(TableCheck.verify(folder()).orElseThrow().toString()).contains("no manifest");
  }

  @Test
  void everyFlipAndEveryCutGivesTheRowsOrNamesTheFile() throws Exception {
    List<PartFile> parts = commit(Tables.write(folder(), 1, 2, Maps.numbered(8))).files();
    damageEachByte(
        List.of(Tables.FIRST_MANIFEST, parts.get(0).name(), parts.get(1).name()),
        () ->
            Tables.lookUp(
                folder(), new ManifestLog(folder()).latest().orElseThrow(), Maps.keys(-3, 12)));
  }

  @Test
  void soDoesEveryFlipAndCutOfAVectorTable() throws Exception {
    VectorShape shape = VectorShape.array(ElementType.INT, 2);
    VectorPart part = VectorPart.write(folder(), 0, shape, out -> out.write(1, 2, 3, 4, 5, 6));
    Tables.publish(
        new ManifestLog(folder()), new VectorManifest(Tables.commit(1), shape, List.of(part)));
    assertThat(TableCheck.verify(folder())).isEmpty();
    damageEachByte(
        List.of(Tables.FIRST_MANIFEST, part.name(), "_massmap/" + part.name() + ".checksums"),
        () -> {
          VectorPart listed =
              new ManifestLog(folder()).latest(VectorManifest.class).orElseThrow().files().get(0);
          return listed.read(listed.bytes(folder()), folder()).gather(2, 0, 1);
        });
  }

  private void damageEachByte(List<String> names, Callable<Object> read) throws Exception {
    Object expected = read.call();
    for (String name : names) {
      Path file = root.resolve(name);
      byte[] sound = Files.readAllBytes(file);
      for (int at = 0; at < sound.length; at++) {
        byte[] flipped = sound.clone();
        flipped[at] ^= (byte) (1 << (at % 8));
        checkDamage(file, flipped, read, expected);
        checkDamage(file, Arrays.copyOf(sound, at), read, expected);
      }
      Files.write(file, sound);
    }
  }

  private void checkDamage(Path file, byte[] content, Callable<Object> read, Object expected)
      throws Exception {
    Files.delete(file);
    Files.write(file, content);
    String name = file.getFileName().toString();
    assertThat(TableCheck.verify(folder()).orElseThrow().toString()).contains(name);
    try {
      assertThat(read.call()).isEqualTo(expected);
    } catch (MassMapException e) {
      assertThat(e).hasMessageContaining(name);
    }
  }

  private HashManifest commit(HashManifest manifest) {
    Tables.publish(new ManifestLog(folder()), manifest);
    return manifest;
  }

  private void flip(PartFile part, long... positions) throws IOException {
    byte[] bytes = Files.readAllBytes(root.resolve(part.name()));
    Arrays.stream(positions).forEach(at -> bytes[(int) at] ^= 1);
    Files.write(root.resolve(part.name()), bytes);
  }
}
