package io.massmap.format.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Fuzzer;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.util.List;
import java.util.stream.LongStream;

/** A {@code .npy} file, all of whose rows are read. */
public final class NpyFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() {
    return List.of(
        VectorFileTest.npy("'<f4'", "False", "(3, 2)", 24),
        VectorFileTest.npy("'>i2'", "True", "(2L, 2L)", 8));
  }

  @Override
  public void parse(byte[] input) {
    try {
      Bytes bytes = ResidentBytes.wrap("fuzzed", input);
      VectorFile file = new VectorFile(bytes, NpyHeader.read(bytes));
      file.rows(0, (int) file.layout().rows());
      file.gather(LongStream.range(0, file.layout().rows()).toArray());
    } catch (MassMapException e) {
      assertThat(e).hasMessageContaining("fuzzed");
    }
  }
}
