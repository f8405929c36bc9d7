package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.DamagedFileException;
import io.massmap.format.MassMapException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Backing;
import io.massmap.format.internal.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DamagedFileTest {
  private static final String NAME = "sample.massmap";
  private static final List<Entry> ENTRIES = Maps.numbered(12);
  private static final List<String> KEYS = Maps.keys(-5, 20);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"MEMORY,4", "MEMORY,12", "HADOOP,4", "HADOOP,12"})
  void aFlippedByteNeverGivesAWrongAnswer(Backing backing, int blockBits) throws IOException {
    byte[] file = sample(blockBits);
    List<Entry> inOrder = Maps.scan(Maps.open(file).entries());
    int dataEnd = Maps.withoutTail(file).length;
    for (int at = 0; at < file.length; at++) {
      byte[] flipped = file.clone();
      flipped[at] ^= (byte) (1 << (at % 8));
      boolean scanRefused = isRefused(backing, flipped, map -> Maps.scan(map.entries()), inOrder);
      isRefused(backing, flipped, map -> Maps.lookUp(map.newLookup(), KEYS), ENTRIES);
      isRefused(backing, flipped, map -> Entry.hex(map.get(7)), ENTRIES.get(7).value());
      if (at < dataEnd || at >= file.length - Footer.SIZE) {
        assertThat(scanRefused).as("a flip at %d is noticed", at).isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MEMORY", "HADOOP"})
  void everyCutIsReportedAsDamageUnlessItLeavesTheCratesFile(Backing backing) throws IOException {
    byte[] file = sample(4);
    for (int length = 0; length < file.length; length++) {
      Bytes cut = store(backing, Arrays.copyOf(file, length));
      if (length == Maps.withoutTail(file).length) {
        try (MassMap map = MassMap.open(cut)) {
          assertThat(Maps.scan(map.entries())).containsExactlyInAnyOrderElementsOf(ENTRIES);
          assertThat(Maps.lookUp(map.newLookup(), KEYS)).isEqualTo(ENTRIES);
        }
      } else {
        assertThatThrownBy(() -> MassMap.open(cut), "cut to %d", length)
            .isInstanceOf(DamagedFileException.class)
            .hasMessageContaining(NAME);
      }
    }
  }

  /** With no checksums a flip may change an answer, but any error must still be one of ours. */
  @Test
  void aDamagedFileWithNoTailFailsOnlyByName() throws IOException {
    byte[] file = Maps.withoutTail(sample(4));
    List<Throwable> failures = new ArrayList<>();
    for (int bit = 0; bit < 8 * file.length; bit++) {
      byte[] flipped = file.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      failures.add(catchThrowable(() -> Maps.scan(Maps.open(flipped).entries())));
      failures.add(catchThrowable(() -> Maps.lookUp(Maps.open(flipped).newLookup(), KEYS)));
    }
    assertThat(failures.stream().filter(Objects::nonNull))
        .isNotEmpty()
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(MassMapException.class)
                    .hasMessageContaining(NAME));
  }

  @Test
  void aHugeClaimedLengthIsRefusedWithinItsBucket() throws IOException {
    List<Entry> entries =
        IntStream.range(0, 1000).mapToObj(key -> Entry.of(key, "x".repeat(1000))).toList();
    byte[] file = Maps.withoutTail(Maps.build(Maps.longKeys(), entries));
    int firstValue =
        IntStream.range(Header.SIZE, 40)
            .filter(at -> file[at + 3] == 'x' && file[at] == (byte) 0xda)
            .findFirst()
            .orElseThrow();
    file[firstValue] = (byte) 0xdb;
    EntryReader reader = Maps.open(file).entries();
    assertThatThrownBy(() -> Maps.scan(reader)).isInstanceOf(DamagedFileException.class);
    assertThat(reader.bytesRead()).isLessThan(file.length / 4);
  }

  @Test
  void aNewerTailIsNotCalledDamaged() throws IOException {
    byte[] file = sample(12);
    file[file.length - 12] = 2;
    assertThatThrownBy(() -> Maps.open(file))
        .isInstanceOf(UnsupportedFormatException.class)
        .hasMessageContainingAll(NAME, "version 2", "Upgrade");
  }

  @Test
  void bytesAddedAtEitherEndAreDamage() throws IOException {
    byte[] file = sample(12);
    byte[] shifted = new byte[file.length + 1];
    System.arraycopy(file, 0, shifted, 1, file.length);
    for (byte[] longer : List.of(shifted, Arrays.copyOf(file, file.length + 1))) {
      assertThatThrownBy(() -> Maps.open(longer)).isInstanceOf(DamagedFileException.class);
    }
  }

  private static byte[] sample(int blockBits) throws IOException {
    return Maps.build(Maps.longKeys().buckets(5).blockBits(blockBits), ENTRIES);
  }

  /** Asserts that reading gives either the right answer or an error that names the file. */
  private <T> boolean isRefused(Backing backing, byte[] file, Function<MassMap, T> read, T expected)
      throws IOException {
    try (MassMap map = MassMap.open(store(backing, file))) {
      assertThat(read.apply(map)).isEqualTo(expected);
      return false;
    } catch (MassMapException e) {
      assertThat(e).hasMessageContaining(NAME);
      return true;
    }
  }

  private Bytes store(Backing backing, byte[] file) throws IOException {
    // Some file systems flush a file that is truncated and written again, which is slow.
    Files.deleteIfExists(folder.resolve(NAME));
    return backing.open(Files.write(folder.resolve(NAME), file));
  }
}
