package io.massmap.spark.internal.shim;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.Test;

class StringViewsTest {
  @Test
  void aViewRemembersNothingOfItsEarlierBytes() {
    byte[] data = "abcdéé".getBytes(StandardCharsets.UTF_8);
    StringViews views = new StringViews(2);
    UTF8String other = views.get(1, data, 1, 2);
    for (int round = 0; round < 3; round++) {
      assertThat(views.get(0, data, 0, 4).numChars()).isEqualTo(4);
      assertThat(views.get(0, data, 4, 4).numChars()).isEqualTo(2);
      assertThat(views.get(0, data, 0, 4).toUpperCase()).hasToString("ABCD");
      assertThat(views.get(0, data, 4, 4).toUpperCase()).hasToString("ÉÉ");
      assertThat(views.get(0, data, round, 1).getBytes()[0]).isEqualTo(data[round]);
      assertThat(views.get(0, new byte[] {'z'}, 0, 1)).hasToString("z");
    }
    assertThat(other).hasToString("bc");
  }
}
