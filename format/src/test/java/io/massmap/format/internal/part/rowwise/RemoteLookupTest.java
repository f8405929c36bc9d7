package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import io.massmap.format.internal.bytes.RemoteBytes;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyHash;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;

class RemoteLookupTest {
  private static final List<Entry> ENTRIES = Maps.numbered(100_000);

  @Test
  void aKeyCostsAtMostOneRequestOnceTheDirectoryIsLoaded() throws IOException {
    byte[] file = Maps.build(Maps.longKeys(), ENTRIES);
    MassMap first = MassMap.open(new RemoteBytes(file));
    assertThat(first.get(0)).isNotNull();

    RemoteBytes again = new RemoteBytes(file);
    BatchLookup lookup = first.reopen(again).newLookup();
    assertThat(again.requests).isEmpty();
    assertThat(Maps.lookUp(lookup, Maps.keys(-5, 15))).isEqualTo(ENTRIES.subList(0, 15));
    assertThat(again.requests).hasSizeBetween(1, 20);

    again.requests.clear();
    assertThat(Maps.lookUp(lookup, Maps.keys(0, 2000))).isEqualTo(ENTRIES.subList(0, 2000));
    assertThat(again.requests).as("close buckets are merged").hasSizeLessThan(200);
  }

  @Test
  void anotherFileUnderAReopenedReaderFailsItsChecksums() throws IOException {
    MassMap first =
        MassMap.open(new RemoteBytes(Maps.build(Maps.longKeys(), List.of(Entry.of(1, "a")))));
    MassMap second =
        first.reopen(new RemoteBytes(Maps.build(Maps.longKeys(), List.of(Entry.of(1, "b")))));
    assertThatThrownBy(() -> second.get(1)).isInstanceOf(DamagedFileException.class);
  }

  @Test
  void aLookupMovesToAMappedCopyBetweenBatches() throws IOException {
    byte[] file = Maps.build(Maps.longKeys(), ENTRIES.subList(0, 100));
    Deque<MassMap> readers =
        new ArrayDeque<>(List.of(MassMap.open(new RemoteBytes(file)), Maps.open(file)));
    BatchLookup lookup =
        new RoutedLookup(
            new KeyHasher(KeyType.of(KeyField.I64), KeyHash.foldhash(0), 1),
            new Lookup(1, part -> readers.remove()));
    for (int batch = 0; batch < 3; batch++) {
      assertThat(Maps.lookUp(lookup, Maps.keys(0, 200))).isEqualTo(ENTRIES.subList(0, 100));
    }
    assertThat(readers).isEmpty();
  }
}
