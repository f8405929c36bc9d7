package io.massmap.format.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncheckedMemoryTest {
  private final ByteBuffer source =
      ByteBuffer.allocateDirect(100).order(ByteOrder.LITTLE_ENDIAN).putLong(92, 77);

  private long gather(long first, int record, int at) {
    byte[] target = new byte[16];
    Gather gather = new Gather(8, BitSet.valueOf(new byte[] {1}));
    gather.select(new int[] {0, record}, 0, 2, at);
    UncheckedMemory.gather(source, first, 8, gather, target);
    return Words.getLong(target, 8);
  }

  @ParameterizedTest
  @CsvSource({
    "5, 11, 0",
    "4, -1, 0",
    "4, 2147483647, 0",
    "4, -2147483648, 0",
    "-8, 1, 0",
    "93, 0, 0",
    "4, 11, 1",
    "4, 11, -1"
  })
  void nothingIsReadOrWrittenOutOfBounds(long first, int record, int at) {
    assumeTrue(UncheckedMemory.canRead(source));

    assertThat(gather(4, 11, 0)).isEqualTo(77);
    assertThatThrownBy(() -> gather(first, record, at))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
