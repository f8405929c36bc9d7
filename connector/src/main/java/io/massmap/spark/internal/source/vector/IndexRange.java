package io.massmap.spark.internal.source.vector;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataTypes;

/** The rows from {@code from} to just before {@code to}. */
record IndexRange(long from, long to) {
  private static final Map<String, String> MIRRORED =
      Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=");

  /** Returns ranges, in order and apart, outside which no row meets all the filters. */
  static List<IndexRange> matching(List<? extends Expression> filters, long rows) {
    List<IndexRange> ranges = List.of(new IndexRange(0, rows));
    for (Expression filter : filters) {
      List<IndexRange> allowed = matching(filter, rows);
      ranges = merged(ranges.stream().flatMap(left -> allowed.stream().map(left::intersection)));
    }
    return ranges;
  }

  private static List<IndexRange> matching(Expression filter, long rows) {
    List<IndexRange> all = List.of(new IndexRange(0, rows));
    if (!(filter instanceof Predicate predicate)) {
      return all;
    }
    List<Expression> operands = List.of(predicate.children());
    String name = predicate.name();
    if (name.equals("AND")) {
      return matching(operands, rows);
    }
    if (name.equals("OR")) {
      return merged(operands.stream().flatMap(operand -> matching(operand, rows).stream()));
    }
    if (name.equals("IN")) {
      return merged(
          operands.stream()
              .skip(1)
              .map(value -> comparison(operands.get(0), "=", value, rows).orElse(all.get(0))));
    }
    if (operands.size() != 2) {
      return all;
    }
    return comparison(operands.get(0), name, operands.get(1), rows)
        .or(
            () ->
                comparison(
                    operands.get(1), MIRRORED.getOrDefault(name, name), operands.get(0), rows))
        .map(List::of)
        .orElse(all);
  }

  private static Optional<IndexRange> comparison(
      Expression left, String operator, Expression right, long rows) {
    if (!(left instanceof NamedReference column
        && List.of(column.fieldNames()).equals(List.of(VectorTable.INDEX))
        && right instanceof Literal<?> literal
        && literal.dataType().equals(DataTypes.LongType)
        && literal.value() instanceof Long value)) {
      return Optional.empty();
    }
    long bound = Math.min(value, rows);
    return Optional.ofNullable(
        switch (operator) {
          case "=", "<=>" -> new IndexRange(bound, bound + 1);
          case "<" -> new IndexRange(0, bound);
          case "<=" -> new IndexRange(0, bound + 1);
          case ">" -> new IndexRange(bound + 1, rows);
          case ">=" -> new IndexRange(bound, rows);
          default -> null;
        });
  }

  private IndexRange intersection(IndexRange other) {
    return new IndexRange(Math.max(from, other.from), Math.min(to, other.to));
  }

  private static List<IndexRange> merged(Stream<IndexRange> ranges) {
    List<IndexRange> merged = new ArrayList<>();
    for (IndexRange range :
        ranges
            .filter(r -> r.from < r.to)
            .sorted(Comparator.comparingLong(IndexRange::from))
            .toList()) {
      int last = merged.size() - 1;
      if (last >= 0 && range.from <= merged.get(last).to) {
        merged.set(
            last, new IndexRange(merged.get(last).from, Math.max(range.to, merged.get(last).to)));
      } else {
        merged.add(range);
      }
    }
    return merged;
  }
}
