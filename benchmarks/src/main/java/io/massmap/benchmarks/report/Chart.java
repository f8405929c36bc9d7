package io.massmap.benchmarks.report;

import io.massmap.benchmarks.report.Measurement.Kind;
import java.util.List;
import java.util.Set;

/** A bar chart for the README: the first speed-up of one part for each kind of work. */
public final class Chart {
  private static final Set<String> PARTS =
      Set.of(
          "join",
          "string-keys",
          "small-probe",
          "small-table",
          "tpch",
          "dense-keys",
          "addresses",
          "validity",
          "as-of",
          "merge");

  private static final int WIDTH = 880;
  private static final int BARS_LEFT = 400;
  private static final int BARS_WIDTH = 420;
  private static final int BARS_TOP = 64;
  private static final int ROW_HEIGHT = 26;
  private static final int BAR_HEIGHT = 16;
  private static final int LABEL_WIDTH = 56;
  private static final int NOTE_HEIGHT = 18;

  private final List<Measurement> rows;
  private final double longest;

  private Chart(List<Measurement> rows) {
    this.rows = rows;
    this.longest = rows.stream().mapToDouble(Measurement::outcome).reduce(1, Math::max);
  }

  public static String render(List<Result> results) {
    List<Result> shown = results.stream().filter(result -> PARTS.contains(result.part())).toList();
    List<Measurement> speedups =
        shown.stream()
            .flatMap(
                result ->
                    result.measurements().stream()
                        .filter(row -> row.kind() == Kind.SPEEDUP)
                        .limit(1))
            .toList();
    return new Chart(speedups)
        .draw(shown.stream().map(result -> result.setup().describe()).distinct().toList());
  }

  private String draw(List<String> notes) {
    int bottom = BARS_TOP + rows.size() * ROW_HEIGHT;
    Svg svg =
        new Svg(
            WIDTH,
            bottom + (notes.size() + 1) * NOTE_HEIGHT,
            "How many times as fast as the best peer",
            "The dashed line is the peer: Spark's best plan or, for MERGE, the faster of Delta and Iceberg."
                + " Orange bars are slower than the peer.");
    for (int i = 0; i < rows.size(); i++) {
      drawRow(svg, rows.get(i), BARS_TOP + i * ROW_HEIGHT);
    }
    svg.add(
        "<path d='M%.1f %dV%d' stroke='%s' stroke-dasharray='3 3'/>",
        x(1), BARS_TOP - 8, bottom, Svg.INK);
    for (int i = 0; i < notes.size(); i++) {
      svg.addNote(bottom + (i + 1) * NOTE_HEIGHT, notes.get(i));
    }
    return svg.finish();
  }

  private void drawRow(Svg svg, Measurement row, int top) {
    int baseline = top + BAR_HEIGHT - 3;
    String colour = row.outcome() < 1 ? Svg.POOR : Svg.GOOD;
    svg.add(
        "<text x='%d' y='%d' text-anchor='end'>%s</text>",
        BARS_LEFT - 10, baseline, Svg.escape(row.work()));
    svg.add(
        "<rect x='%d' y='%d' width='%.1f' height='%d' rx='2' fill='%s'/>",
        BARS_LEFT, top, x(row.outcome()) - BARS_LEFT, BAR_HEIGHT, colour);
    svg.add(
        "<text x='%.1f' y='%d' font-weight='bold' fill='%s'>%s</text>",
        labelStart(row) + 8, baseline, colour, row.formatOutcome());
  }

  /** A label follows its bar, or the dashed line if that would cross it. */
  private double labelStart(Measurement row) {
    double start = x(row.outcome());
    return x(1) > start && x(1) < start + LABEL_WIDTH ? x(1) : start;
  }

  private double x(double speedup) {
    return BARS_LEFT + BARS_WIDTH * speedup / longest;
  }
}
