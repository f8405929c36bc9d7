package io.massmap.spark.internal.write;

import io.massmap.format.Problem;
import io.massmap.spark.internal.write.task.ExportSpec;
import io.massmap.spark.internal.write.task.PartOutcome;
import io.massmap.spark.internal.write.task.RowKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Gathers what the tasks found wrong with the rows into one tree. */
final class DataProblems {
  private static final int MAX_EXAMPLES = 10;

  private DataProblems() {}

  static Optional<Problem> of(ExportSpec export, List<PartOutcome> parts) {
    List<Problem> problems = new ArrayList<>();
    long nullKeyRows = parts.stream().mapToLong(PartOutcome::nullKeyRows).sum();
    if (nullKeyRows > 0 && !export.dropNullKeys()) {
      String detail =
          count(nullKeyRows, "row")
              + (export.kind() == RowKind.CHANGES
                  ? "; leave them out by a condition"
                  : "; filter them out, or set onNullKey=drop");
      problems.add(new Problem("null keys", detail, nullColumns(export.definition().key(), parts)));
    }
    long duplicatedKeys = parts.stream().mapToLong(PartOutcome::duplicatedKeys).sum();
    if (duplicatedKeys > 0) {
      String detail =
          "%s in more than one row; remove the duplicates, or set onDuplicate to %s when the table is created or replaced"
              .formatted(
                  count(duplicatedKeys, "key")
                      + (export.definition().hasRange()
                          ? " (in a range table, "
                              + export.definition().rowKey()
                              + " identify a row)"
                          : ""),
                  export.kind() == RowKind.CHANGES ? "keep" : "keep or latest");
      problems.add(new Problem("duplicate keys", detail, examples(parts, PartOutcome::duplicates)));
    }
    problems.addAll(examples(parts, PartOutcome::others));
    return Problem.group("data", problems);
  }

  private static List<Problem> nullColumns(List<String> key, List<PartOutcome> parts) {
    List<Problem> columns = new ArrayList<>();
    for (String name : key) {
      long rows = parts.stream().mapToLong(p -> p.nullsByKeyColumn().get(key.indexOf(name))).sum();
      if (rows > 0) {
        columns.add(Problem.of("column '" + name + "'", "null in " + count(rows, "row")));
      }
    }
    return columns;
  }

  private static List<Problem> examples(
      List<PartOutcome> parts, Function<PartOutcome, List<Problem>> kind) {
    return parts.stream().map(kind).flatMap(List::stream).limit(MAX_EXAMPLES).toList();
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
