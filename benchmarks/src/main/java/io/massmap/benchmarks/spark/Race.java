package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.spark.Contender.Run;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Times contenders on one piece of work, and fails as soon as two runs give different answers. */
final class Race {
  static final int FULL_RUNS = 5;
  static final int SLOW_RUNS = 3;

  private static final double WARM_UP_SECONDS = 5;

  /** A run this brief is mostly Spark's driver, whose code the JIT takes far longer to compile. */
  private static final double BRIEF_SECONDS = 1.5;

  private static final double BRIEF_WARM_UP_SECONDS = 30;

  /** A peer that is faster than this can be measured in full, just as massmap is. */
  private static final double QUICK_SECONDS = 3;

  private static final double CLOSE_TO_BEST = 1.1;

  // For contenders that run in turns.
  private static final double TURNS_SECONDS = 4;
  private static final int MOST_RUNS = 15;
  private static final double FAR_BEHIND = 1.5;

  /** What compiling may add to a first run. */
  private static final double FIRST_RUN_SECONDS = 0.3;

  private final double patience;
  private @Nullable String answer;
  private String answeredBy = "";

  /**
   * A peer, whose runs may take too long to spend one on warming up.
   *
   * @param rehearsal the same work on less data, which compiles the same code
   * @param group the peers of which only the best counts
   */
  record Peer(Contender contender, Contender rehearsal, String group) {
    Peer(Contender contender, Contender rehearsal) {
      this(contender, rehearsal, "");
    }

    /** Pairs each contender with its rehearsal. */
    static List<Peer> of(String group, List<Contender> full, List<Contender> small) {
      return IntStream.range(0, full.size())
          .mapToObj(i -> new Peer(full.get(i), small.get(i), group))
          .toList();
    }

    /** Returns the times of one group. {@code all} has those of massmap, and then of each peer. */
    static List<Series> timesOf(String group, List<Peer> peers, List<Series> all) {
      return IntStream.range(0, peers.size())
          .filter(i -> peers.get(i).group.equals(group))
          .mapToObj(i -> all.get(i + 1))
          .toList();
    }
  }

  /** {@code patience} is the share of the usual time to spend on warming up. */
  Race(double patience) {
    this.patience = patience;
  }

  /** Holds all later runs to an answer that was found in another way. */
  Race expecting(String expected) {
    check("the generator", expected);
    return this;
  }

  /** Warms a contender up on the work itself, then times it. */
  Series measure(Contender contender) {
    return measure(contender, 1);
  }

  /** The same, for work that never comes alone. Each sample is the mean of some runs in a row. */
  Series measure(Contender contender, int inARow) {
    warmUp(contender);
    return time(contender, FULL_RUNS, inARow);
  }

  /**
   * Returns the times of massmap and then of each peer. A shared machine changes speed from minute
   * to minute, so massmap runs before and after every peer's turn. Each peer is timed once, and
   * more runs go only to those that may be the best of their group.
   */
  List<Series> measure(Contender massmap, List<Peer> peers) {
    warmUp(massmap);
    Series ours = time(massmap, 1);
    List<Series> results = new ArrayList<>();
    for (Peer peer : peers) {
      peer.rehearsal().run();
      results.add(time(peer.contender(), 1));
      ours = ours.and(time(massmap, 1));
    }
    Map<String, Double> best = new HashMap<>();
    for (int i = 0; i < peers.size(); i++) {
      best.merge(peers.get(i).group(), results.get(i).median(), Math::min);
    }
    for (int i = 0; i < peers.size(); i++) {
      Contender contender = peers.get(i).contender();
      Series once = results.get(i);
      if (once.median() < QUICK_SECONDS * patience) {
        results.set(i, measure(contender));
      } else if (once.median() <= best.getOrDefault(peers.get(i).group(), 0.0) * CLOSE_TO_BEST) {
        results.set(i, once.and(time(contender, SLOW_RUNS - 1)));
      }
    }
    int remaining = FULL_RUNS - 1 - peers.size();
    results.add(0, remaining > 0 ? ours.and(time(massmap, remaining)) : ours);
    return results;
  }

  /** Warms two quick contenders up, and times them in turns. */
  List<Series> alternate(Contender first, Contender second) {
    return alternate(first, second, 1);
  }

  List<Series> alternate(Contender first, Contender second, int inARow) {
    warmUp(first);
    warmUp(second);
    Series firsts = time(first, 1, inARow);
    Series seconds = time(second, 1, inARow);
    for (int run = 1; run < FULL_RUNS; run++) {
      firsts = firsts.and(time(first, 1, inARow));
      seconds = seconds.and(time(second, 1, inARow));
    }
    return List.of(firsts, seconds);
  }

  /**
   * Times contenders in turns, each after a run off the clock. A peer that is far behind the best
   * runs only once.
   *
   * @return the times of {@code ours}, and then of the peers
   */
  List<Series> inTurns(List<Contender> ours, List<Contender> peers) {
    List<Contender> all = Stream.concat(ours.stream(), peers.stream()).toList();
    List<Double> first = all.stream().map(this::run).toList();
    double best =
        peers.isEmpty() ? first.get(0) : Collections.min(first.subList(ours.size(), all.size()));
    List<List<Double>> seconds =
        all.stream().<List<Double>>map(contender -> new ArrayList<>()).toList();
    long rounds =
        Math.max(SLOW_RUNS, Math.min(MOST_RUNS, Math.round(TURNS_SECONDS * patience / best)));
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < all.size(); i++) {
        if (i < ours.size()
            || first.get(i)
                < (best < QUICK_SECONDS ? FAR_BEHIND : CLOSE_TO_BEST) * best + FIRST_RUN_SECONDS) {
          seconds.get(i).add(run(all.get(i)));
        }
      }
    }
    System.gc();
    return IntStream.range(0, all.size())
        .mapToObj(
            i ->
                new Series(
                    all.get(i).name(),
                    seconds.get(i).isEmpty() ? List.of(first.get(i)) : seconds.get(i)))
        .toList();
  }

  void warmUp(Contender contender) {
    double spent = 0;
    double last;
    do {
      last = run(contender);
      spent += last;
    } while (spent < (last < BRIEF_SECONDS ? BRIEF_WARM_UP_SECONDS : WARM_UP_SECONDS) * patience);
  }

  /** Times a contender as it is, with no warm-up. */
  Series time(Contender contender, int runs) {
    return time(contender, runs, 1);
  }

  private Series time(Contender contender, int runs, int inARow) {
    List<Double> seconds = new ArrayList<>();
    for (int i = 0; i < runs; i++) {
      // Spark frees an earlier run's broadcasts and shuffle files only once they are collected.
      System.gc();
      seconds.add(DoubleStream.generate(() -> run(contender)).limit(inARow).sum() / inARow);
      System.out.printf(Locale.ROOT, "  %-15s %8.3f s%n", contender.name(), seconds.get(i));
    }
    return new Series(contender.name(), seconds);
  }

  private double run(Contender contender) {
    Run run = contender.run();
    check(contender.name(), run.answer());
    return run.seconds();
  }

  private void check(String name, String found) {
    if (answer == null) {
      answer = found;
      answeredBy = name;
    } else if (!answer.equals(found)) {
      throw new IllegalStateException(
          "%s answered %s, but %s answered %s".formatted(name, found, answeredBy, answer));
    }
  }
}
