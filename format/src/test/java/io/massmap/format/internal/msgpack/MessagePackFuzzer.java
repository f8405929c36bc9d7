package io.massmap.format.internal.msgpack;

import io.massmap.format.Fuzzer;
import java.util.List;
import java.util.Map;

/** Decoding and skipping must agree on where a value ends. */
public final class MessagePackFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() {
    return List.of(
        PlainValues.encode(List.of(1, -200, 1L << 40, "text", 1.5f, 2.5, true, new byte[] {1, 2})),
        PlainValues.encode(Map.of("a", List.of(Map.of(1, "x".repeat(300))))));
  }

  @Override
  public void parse(byte[] input) {
    MessagePackReader in = new MessagePackReader(input);
    int end;
    try {
      end = MessagePackReader.endOf(input, 0, input.length, 1);
    } catch (MessagePackException e) {
      end = MessagePackReader.INCOMPLETE;
    }
    try {
      JsonText.read(in);
    } catch (MessagePackException e) {
      return;
    }
    if (in.position() != end) {
      throw new AssertionError("decoding ends at " + in.position() + ", and skipping at " + end);
    }
  }
}
