package io.massmap.benchmarks.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One row of the report.
 *
 * @param target the bound on {@link #outcome}, or null for a row that is only reported
 */
public record Measurement(
    String work,
    Kind kind,
    @Nullable Double target,
    String unit,
    Series massmap,
    List<Series> peers) {

  /** How the samples become the one number that a target bounds. */
  public enum Kind {
    /** The best peer's median over massmap's. The target is a floor. */
    SPEEDUP,
    /** Massmap's median over the best peer's. The target is a ceiling. */
    COST,
    /** Massmap's median itself. The target is a ceiling. */
    AMOUNT
  }

  public static Measurement amount(
      String work, @Nullable Double target, String unit, Series massmap) {
    return new Measurement(work, Kind.AMOUNT, target, unit, massmap, List.of());
  }

  /** One line for the console, which is the only place that shows the target. */
  public String summary() {
    String line = work + ": " + massmap.format(unit);
    return (peers.isEmpty() ? line : line + "; " + formatPeers() + "; " + formatOutcome())
        + formatTarget();
  }

  Optional<Series> bestPeer() {
    return peers.stream().min(Comparator.comparingDouble(Series::median));
  }

  double outcome() {
    return switch (kind) {
      case SPEEDUP -> bestPeer().orElseThrow().median() / massmap.median();
      case COST -> massmap.median() / bestPeer().orElseThrow().median();
      case AMOUNT -> massmap.median();
    };
  }

  boolean missesTarget() {
    return target != null && (kind == Kind.SPEEDUP ? outcome() < target : outcome() > target);
  }

  String formatOutcome() {
    return format(outcome());
  }

  private String formatTarget() {
    return target == null
        ? ""
        : " (%s the target of %s)".formatted(missesTarget() ? "misses" : "meets", format(target));
  }

  String formatPeers() {
    return peers.stream()
        .sorted(Comparator.comparingDouble(Series::median))
        .map(peer -> peer.name() + ' ' + peer.format(unit))
        .collect(Collectors.joining(", "));
  }

  private String format(double value) {
    return Figures.format(value) + (kind == Kind.AMOUNT ? ' ' + unit : "×");
  }
}
