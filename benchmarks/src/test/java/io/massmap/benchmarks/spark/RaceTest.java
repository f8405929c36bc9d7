package io.massmap.benchmarks.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.benchmarks.spark.Race.Peer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RaceTest {
  private record Steady(String name, double seconds, String answer) implements Contender {
    @Override
    public Run run() {
      return new Run(seconds, answer);
    }
  }

  @Test
  void repeatsOnlyThePeersThatMayBeTheBest() {
    assertThat(runsGivenTo(28, 22, 24, 25)).containsExactly(1, 3, 3, 1);
  }

  @Test
  void measuresQuickPeersInFull() {
    assertThat(runsGivenTo(1, 2, 20)).containsExactly(5, 5, 1);
  }

  @Test
  void failsWhenContendersDisagree() {
    Race race = new Race(1);
    race.measure(new Steady("massmap", 4, "[1]"));
    Contender peer = new Steady("broadcast", 20, "[2]");
    assertThatThrownBy(() -> race.measure(List.of(new Peer(peer, peer))))
        .hasMessage("broadcast answered [2], but massmap answered [1]");
  }

  @Test
  void failsWhenAnAnswerIsNotTheExpectedOne() {
    assertThatThrownBy(() -> new Race(1).expecting("[1]").time(new Steady("massmap", 4, "[2]"), 1))
        .hasMessage("massmap answered [2], but the generator answered [1]");
  }

  private static List<Integer> runsGivenTo(Integer... seconds) {
    Contender rehearsal = new Steady("peer", 1, "the answer for less data");
    List<Peer> peers =
        Stream.of(seconds).map(s -> new Peer(new Steady("peer", s, "[1]"), rehearsal)).toList();
    return new Race(1).measure(peers).stream().map(series -> series.samples().size()).toList();
  }
}
