package io.massmap.benchmarks.report;

import io.massmap.benchmarks.report.Measurement.Kind;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** An SVG bar chart of the speed-ups. Its background is clear, and its colours are mid-tones. */
public final class Chart {
  private static final String INK = "#747d88";
  private static final String GOOD = "#2f81f7";
  private static final String POOR = "#d9730d";

  private static final int WIDTH = 880;
  private static final int BARS_LEFT = 340;
  private static final int BARS_WIDTH = 480;
  private static final int BARS_TOP = 64;
  private static final int ROW_HEIGHT = 26;
  private static final int BAR_HEIGHT = 16;
  private static final int LABEL_WIDTH = 56;
  private static final int NOTE_HEIGHT = 18;

  private final StringBuilder svg = new StringBuilder();
  private final List<Measurement> rows;
  private final double longest;

  private Chart(List<Measurement> rows) {
    this.rows = rows;
    this.longest = rows.stream().mapToDouble(Chart::reach).reduce(1, Math::max);
  }

  public static String render(List<Result> results) {
    List<Measurement> speedups =
        results.stream()
            .flatMap(result -> result.measurements().stream())
            .filter(row -> row.kind() == Kind.SPEEDUP)
            .toList();
    return new Chart(speedups)
        .draw(results.stream().map(result -> result.setup().describe()).distinct().toList());
  }

  private String draw(List<String> notes) {
    int bottom = BARS_TOP + rows.size() * ROW_HEIGHT;
    String title = "How many times as fast as the best peer";
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " role='img' font-family='Helvetica, Arial, sans-serif' font-size='13' fill='%3$s'>",
        WIDTH, bottom + (notes.size() + 1) * NOTE_HEIGHT, INK);
    add("<title>%s</title>", title);
    add("<text x='12' y='22' font-size='16' font-weight='bold'>%s</text>", title);
    add(
        "<text x='12' y='41' font-size='12'>%s</text>",
        "The dashed line is the peer, and a tick is a target."
            + " Orange bars are slower than the peer or short of the target.");
    for (int i = 0; i < rows.size(); i++) {
      drawRow(rows.get(i), BARS_TOP + i * ROW_HEIGHT);
    }
    add(
        "<path d='M%.1f %dV%d' stroke='%s' stroke-dasharray='3 3'/>",
        x(1), BARS_TOP - 8, bottom, INK);
    for (int i = 0; i < notes.size(); i++) {
      add(
          "<text x='12' y='%d' font-size='11'>%s</text>",
          bottom + (i + 1) * NOTE_HEIGHT, escape(notes.get(i)));
    }
    add("</svg>");
    return svg.toString();
  }

  private void drawRow(Measurement row, int top) {
    int baseline = top + BAR_HEIGHT - 3;
    String colour = row.missesTarget() || row.outcome() < 1 ? POOR : GOOD;
    add(
        "<text x='%d' y='%d' text-anchor='end'>%s</text>",
        BARS_LEFT - 10, baseline, escape(row.work()));
    add(
        "<rect x='%d' y='%d' width='%.1f' height='%d' rx='2' fill='%s'/>",
        BARS_LEFT, top, x(row.outcome()) - BARS_LEFT, BAR_HEIGHT, colour);
    Double target = row.target();
    if (target != null) {
      add(
          "<path d='M%.1f %dv%d' stroke='%s' stroke-width='2'/>",
          x(target), top - 4, BAR_HEIGHT + 8, INK);
    }
    add(
        "<text x='%.1f' y='%d' font-weight='bold' fill='%s'>%s</text>",
        labelStart(row) + 8, baseline, colour, row.formatOutcome());
  }

  /** A label follows its bar, and moves further only to clear a line that would cross it. */
  private double labelStart(Measurement row) {
    double start = x(row.outcome());
    for (double line : List.of(x(1), x(reach(row)))) {
      if (line > start && line < start + LABEL_WIDTH) {
        start = line;
      }
    }
    return start;
  }

  /** The rightmost of a row's bar, tick and dashed line. */
  private static double reach(Measurement row) {
    return Math.max(row.outcome(), Math.max(1, Objects.requireNonNullElse(row.target(), 1.0)));
  }

  private double x(double speedup) {
    return BARS_LEFT + BARS_WIDTH * speedup / longest;
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
