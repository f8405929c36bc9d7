package io.massmap.spark.internal.source.vector;

import io.massmap.format.Problem;
import io.massmap.format.internal.table.VectorPart;
import io.massmap.format.internal.vector.VectorShape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one task of a vector export. A row's number is its index or, in a write with no
 * index, its position in the task.
 *
 * @param file null if the task got no sound row
 * @param first the number of the first row
 * @param end one past the number of the last
 * @param firstSound the number of the row that gave the file its shape
 * @param faults the first few
 */
record VectorTaskResult(
    @Nullable VectorPart file,
    long first,
    long end,
    long firstSound,
    long nullIndexes,
    List<Fault> faults)
    implements Serializable {
  static final int MAX_FAULTS = 10;

  /** What is wrong with one row. */
  record Fault(long row, String detail) implements Serializable {}

  static String wrongLength(int found, int expected) {
    return "it has %d elements, and the rows before it have %d; give all rows one length"
        .formatted(found, expected);
  }

  static String missing(long count) {
    return (count == 1 ? "no row has it" : "no row has it or the next " + (count - 1))
        + "; each index from 0 up must occur once";
  }

  /**
   * Checks that the results follow each other, and gathers their faults.
   *
   * @param start the index that the first row must have
   */
  static List<Problem> problems(
      List<VectorTaskResult> results, VectorShape shape, long start, boolean hasIndex) {
    List<Problem> problems = new ArrayList<>();
    long nulls = results.stream().mapToLong(VectorTaskResult::nullIndexes).sum();
    if (nulls > 0) {
      problems.add(Problem.of("index NULL", nulls + " rows have it; give each row an index"));
    }
    long expected = hasIndex ? start : 0;
    for (VectorTaskResult result : results.stream().filter(r -> r.first != r.end).toList()) {
      List<Fault> faults = new ArrayList<>();
      if (hasIndex && result.first < expected) {
        faults.add(new Fault(result.first, "the first index of this write must be " + start));
      } else if (hasIndex && result.first > expected) {
        faults.add(new Fault(expected, missing(result.first - expected)));
      }
      if (result.file != null && !result.file.shape().equals(shape)) {
        faults.add(
            new Fault(
                result.firstSound,
                wrongLength(result.file.shape().dimension(), shape.dimension())));
      }
      faults.addAll(result.faults);
      for (Fault fault : faults) {
        problems.add(
            Problem.of(
                hasIndex ? "index " + fault.row : "row " + (expected + fault.row), fault.detail));
      }
      expected = hasIndex ? Math.max(expected, result.end) : expected + result.end;
    }
    return problems.stream().limit(MAX_FAULTS).toList();
  }
}
