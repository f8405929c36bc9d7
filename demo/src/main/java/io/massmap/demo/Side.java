package io.massmap.demo;

import static org.apache.spark.sql.functions.expr;

import io.massmap.cli.internal.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;

/** One side of the join: what to call it in messages, its rows, and its key columns. */
record Side(String name, Dataset<Row> rows, List<String> key) {
  /** Finds the key columns, whatever their case and the spaces around their names. */
  static Side of(String name, Dataset<Row> rows, List<String> key, String flag) {
    List<String> columns = Arrays.asList(rows.columns());
    List<String> found = new ArrayList<>();
    for (String wanted : key) {
      List<String> matches =
          columns.stream().filter(c -> c.strip().equalsIgnoreCase(wanted.strip())).toList();
      if (matches.size() != 1) {
        throw new InputException(
            "%s has %s column '%s'. Set %s to one of %s."
                .formatted(
                    name, matches.isEmpty() ? "no" : "more than one", wanted, flag, columns));
      }
      found.add(matches.get(0));
    }
    return new Side(name, rows, found);
  }

  /** Quoted, or Spark would take a dot in the name for a step into a struct. */
  static String quote(String column) {
    return "`" + column.replace("`", "``") + "`";
  }

  Side withRows(Dataset<Row> newRows) {
    return new Side(name, newRows, key);
  }

  Column keyColumn(int i) {
    return rows.col(quote(key.get(i)));
  }

  /** The key and the first other columns: few enough that two sides fit a terminal. */
  Stream<Column> leadingColumns() {
    return Stream.concat(key.stream(), Stream.of(rows.columns()))
        .distinct()
        .limit(key.size() + 3L)
        .map(column -> rows.col(quote(column)));
  }

  DataType keyType(int i) {
    return rows.schema().apply(key.get(i)).dataType();
  }

  /** Null where a value does not convert, with or without ANSI mode. */
  Column keyAs(int i, DataType type) {
    return expr("try_cast(%s AS %s)".formatted(quote(key.get(i)), type.sql()));
  }
}
