package io.massmap.format.internal.odht;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Fuzzer;
import io.massmap.format.MassMapException;
import io.massmap.format.internal.bytes.ResidentBytes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** An odht file, which is opened, scanned and asked for keys. */
public final class OdhtFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() throws IOException {
    return List.of(OdhtTest.numbered(OdhtHash.FX, 14), OdhtTest.numbered(OdhtHash.UNHASH, 25));
  }

  @Override
  public void parse(byte[] input) {
    try {
      OdhtFile table = OdhtFile.open(ResidentBytes.wrap("fuzzed", input));
      int slots = (int) table.header().slots();
      table.scan(0, slots, new byte[slots * table.header().entryWidth()]);
      table.batchGet(
          List.of(
              new byte[table.header().keyWidth()],
              Arrays.copyOf(input, table.header().keyWidth())));
    } catch (MassMapException e) {
      assertThat(e).hasMessageContaining("fuzzed");
    }
  }
}
