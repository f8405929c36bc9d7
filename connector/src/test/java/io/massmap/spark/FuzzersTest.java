package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThatCode;

import io.massmap.format.Fuzzer;
import io.massmap.spark.internal.codec.RowFuzzer;
import io.massmap.spark.internal.source.foreign.ForeignValueFuzzer;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzersTest {
  static List<Fuzzer> fuzzers() {
    return List.of(new RowFuzzer(), new ForeignValueFuzzer());
  }

  @ParameterizedTest
  @MethodSource("fuzzers")
  void survivesChangesToItsSeeds(Fuzzer fuzzer) {
    assertThatCode(() -> fuzzer.mutate(500)).doesNotThrowAnyException();
  }
}
