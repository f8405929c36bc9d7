package io.massmap.benchmarks.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toCollection;

import io.massmap.benchmarks.report.Measurement.Kind;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The report's tables. */
public final class Markdown {
  private Markdown() {}

  public static String render(List<Result> results) {
    return table("Speed", "Speed-up", results, kind -> kind == Kind.SPEEDUP)
        + table("Cost and growth", "Result", results, kind -> kind != Kind.SPEEDUP)
        + "Figures are medians, with the least and greatest sample in brackets. A figure without"
        + " brackets is one sample. Ratios are against the first peer, which is the best.\n\n"
        + setups(results);
  }

  private static String table(
      String heading, String outcome, List<Result> results, Predicate<Kind> belongs) {
    String rows = results.stream().flatMap(result -> rows(result, belongs)).collect(joining());
    if (rows.isEmpty()) {
      return "";
    }
    return "## "
        + heading
        + "\n\n"
        + line("Work", outcome, "massmap", "Peers", "Part", "Heap")
        + line("---", "--:", "---", "---", "---", "--:")
        + rows
        + '\n';
  }

  private static Stream<String> rows(Result result, Predicate<Kind> belongs) {
    return result.measurements().stream()
        .filter(row -> belongs.test(row.kind()))
        .map(
            row ->
                line(
                    row.work(),
                    row.formatOutcome(),
                    row.massmap().format(row.unit()),
                    row.formatPeers(),
                    '`' + result.part() + '`',
                    result.heap()));
  }

  private static String setups(List<Result> results) {
    Map<Setup, Set<String>> parts =
        results.stream()
            .collect(
                groupingBy(
                    Result::setup,
                    LinkedHashMap::new,
                    mapping(Result::part, toCollection(LinkedHashSet::new))));
    StringBuilder text = new StringBuilder();
    parts.forEach(
        (setup, names) ->
            text.append(parts.size() == 1 ? "Measured" : "- " + String.join(", ", names) + ":")
                .append(" on ")
                .append(setup.describe())
                .append(".\n"));
    return text.toString();
  }

  private static String line(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
