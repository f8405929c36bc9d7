package io.massmap.benchmarks.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.benchmarks.spark.Race.Peer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RaceTest {
  private static final Contender MASSMAP = new Steady("massmap", 4, "[1]");

  private record Steady(String name, double seconds, String answer) implements Contender {
    @Override
    public Run run() {
      return new Run(seconds, answer);
    }
  }

  @Test
  void repeatsOnlyThePeersThatMayBeTheBest() {
    assertThat(runsGivenTo(28, 22, 24, 25)).containsExactly(5, 1, 3, 3, 1);
  }

  @Test
  void measuresQuickPeersInFull() {
    assertThat(runsGivenTo(1, 2, 20)).containsExactly(5, 5, 5, 1);
  }

  @Test
  void failsWhenContendersDisagree() {

    Contender peer = new Steady("broadcast", 20, "[2]");
    assertThatThrownBy(() -> new Race(1).measure(MASSMAP, List.of(new Peer(peer, peer))))
        .hasMessage("broadcast answered [2], but massmap answered [1]");
  }

  @Test
  void failsWhenAnAnswerIsNotTheExpectedOne() {
    assertThatThrownBy(() -> new Race(1).expecting("[1]").time(new Steady("massmap", 4, "[2]"), 1))
        .hasMessage("massmap answered [2], but the generator answered [1]");
  }

  /** The runs of massmap, and then of peers that take so many seconds. */
  private static List<Integer> runsGivenTo(Integer... seconds) {
    Contender rehearsal = new Steady("peer", 1, "the answer for less data");
    List<Peer> peers =
        Stream.of(seconds).map(s -> new Peer(new Steady("peer", s, "[1]"), rehearsal)).toList();
    return new Race(1)
        .measure(MASSMAP, peers).stream().map(series -> series.samples().size()).toList();
  }
}
