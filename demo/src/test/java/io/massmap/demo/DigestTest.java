package io.massmap.demo;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DigestTest {
  @Test
  void onlyTheOrderOfRowsIsIgnored() {
    Digest digest = of("(1, NULL), (2, 2), (2, 2)");
    assertThat(of("(2, 2), (1, NULL), (2, 2)")).isEqualTo(digest);
    assertThat(of("(NULL, 1), (2, 2), (2, 2)")).isNotEqualTo(digest);
    assertThat(of("(1, NULL), (2, 3), (2, 3)")).isNotEqualTo(digest);
  }

  private static Digest of(String rows) {
    return Digest.of(TestSpark.SESSION.sql("VALUES " + rows));
  }
}
