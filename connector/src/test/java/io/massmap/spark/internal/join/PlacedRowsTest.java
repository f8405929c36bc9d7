package io.massmap.spark.internal.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlacedRowsTest {
  @Test
  void partsSpreadEvenlyAndLosingAHostMovesOnlyItsOwn() {
    List<String> hosts = IntStream.range(0, 10).mapToObj(i -> "worker-" + i).toList();
    Map<String, Integer> shares = new HashMap<>();
    for (int part = 0; part < 5000; part++) {
      String host = PlacedRows.hostOf(part, hosts).orElseThrow();
      shares.merge(host, 1, Integer::sum);
      if (!host.equals(hosts.get(0))) {
        assertThat(PlacedRows.hostOf(part, hosts.subList(1, 10))).contains(host);
      }
    }
    assertThat(shares.values()).hasSize(10).allMatch(share -> share > 400 && share < 600);
  }
}
