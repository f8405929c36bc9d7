package io.massmap.format.internal.part.rowwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.key.KeyField;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.msgpack.PlainValues;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

class LimitsTest {
  @Test
  void aKeyMayReachItsLimitAndNotPassIt() throws IOException {
    String longest = "k".repeat(Limits.MAX_KEY_SIZE - 5);
    try (MassMapBuilder builder =
        new BuildOptions(KeyType.of(KeyField.STRING), "i32").newBuilder()) {
      builder.add(longest, 1);
      assertThatThrownBy(() -> builder.add(longest + "k", 2))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll("a key", "limit of 1 MiB");
      assertThat(Maps.open(Maps.write(builder)).get(longest)).containsExactly(1);
    }
  }

  @Test
  void anEntryOverItsLimitIsRefused() throws IOException {
    byte[] entry = new byte[Limits.MAX_ENTRY_SIZE + 1];
    ByteBuffer.wrap(entry).put((byte) 1).put((byte) 0xc6).putInt(entry.length - 6);
    try (MassMapBuilder builder = Maps.longKeys().newBuilder()) {
      assertThatThrownBy(() -> builder.addEncoded(entry, 0, entry.length))
          .hasMessageContainingAll("an entry", "limit of 256 MiB", "split");
    }
  }

  @Test
  void aValueMayNestToItsLimitAndNoDeeper() {
    Object value = 1L;
    for (int depth = 0; depth < Limits.MAX_DEPTH; depth++) {
      value = List.of(value);
    }
    Object deepest = value;
    assertThat(PlainValues.decode(PlainValues.encode(deepest))).isEqualTo(deepest);
    assertThatThrownBy(() -> PlainValues.encode(List.of(deepest))).hasMessageContaining("128 deep");
  }

  @Test
  void metadataOverItsLimitIsRefused() {
    BuildOptions options =
        new BuildOptions(KeyType.of(KeyField.I64), "t".repeat(Limits.MAX_INFO_SIZE));
    assertThatThrownBy(() -> Maps.build(options, Maps.numbered(1)))
        .hasMessageContainingAll("metadata", "limit of 1 MiB");
  }
}
