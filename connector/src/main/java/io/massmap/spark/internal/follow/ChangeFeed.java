package io.massmap.spark.internal.follow;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.lag;
import static org.apache.spark.sql.functions.lead;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.when;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.source.table.Constraints;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;

/**
 * The rows that a source has gained and lost, with their columns and some more.
 *
 * @param commit rises from one commit of the source to the next
 * @param isAdded false for a row that was removed
 */
record ChangeFeed(Dataset<Row> rows, Column commit, Column isAdded) {
  /** In what these methods return, whether a row stands for a key to delete. */
  static final String IS_DELETE = "__massmap_is_delete";

  private static final String ADDED = "__massmap_added";
  private static final String BEFORE = "__massmap_added_before";
  private static final String AFTER = "__massmap_added_after";
  private static final String KEY = "__massmap_key_";

  /**
   * Returns the last state of each key, for a copy whose keys are unique. A key's rows must come
   * and go in turn. If they do not, then the source has had the key twice, and the feed cannot tell
   * which row is left. Such a row is returned twice, so that the write is refused.
   */
  Dataset<Row> lastStates(List<String> columns, TableDefinition table, Dataset<Row> copy) {
    WindowSpec history =
        Window.partitionBy(named(Constraints.identity(table))).orderBy(commit, isAdded);
    Dataset<Row> changes =
        rows.select(
            with(
                columns,
                isAdded.as(ADDED),
                lag(isAdded, 1).over(history).as(BEFORE),
                lead(isAdded, 1).over(history).as(AFTER)));
    Column isInCopy = col(KEY + "found").isNotNull();
    Column isRepeat = coalesce(col(BEFORE), isInCopy).equalTo(col(ADDED));
    return changes
        .join(keysOf(copy, table).withColumn(KEY + "found", lit(true)), hasKey(table), "left")
        .where(isRepeat.or(col(AFTER).isNull()))
        .withColumn(
            KEY + "copies", explode(when(isRepeat, array(lit(1), lit(2))).otherwise(array(lit(1)))))
        .select(with(columns, not(col(ADDED).or(isRepeat)).as(IS_DELETE)));
  }

  /**
   * Returns a delete for each key that has changed, and all the rows that the source has for those.
   */
  Dataset<Row> wholeKeys(List<String> columns, TableDefinition table, Dataset<Row> source) {
    return source
        .join(keysOf(rows, table), hasKey(table), "left_semi")
        .select(with(columns, lit(false).as(IS_DELETE)))
        .union(rows.select(with(columns, lit(true))));
  }

  ChangeFeed withoutNullKeys(TableDefinition table) {
    return new ChangeFeed(
        rows.where(
            Arrays.stream(named(table.key()))
                .map(Column::isNotNull)
                .reduce(lit(true), Column::and)),
        commit,
        isAdded);
  }

  private static Dataset<Row> keysOf(Dataset<Row> rows, TableDefinition table) {
    List<String> identity = Constraints.identity(table);
    return rows.select(named(identity))
        .toDF(IntStream.range(0, identity.size()).mapToObj(i -> KEY + i).toArray(String[]::new));
  }

  private static Column hasKey(TableDefinition table) {
    Column[] identity = named(Constraints.identity(table));
    return IntStream.range(0, identity.length)
        .mapToObj(
            i ->
                i < table.key().size()
                    ? identity[i].equalTo(col(KEY + i))
                    : identity[i].eqNullSafe(col(KEY + i)))
        .reduce(Column::and)
        .orElseThrow();
  }

  private static Column[] with(List<String> names, Column... more) {
    return Stream.concat(Arrays.stream(named(names)), Arrays.stream(more)).toArray(Column[]::new);
  }

  private static Column[] named(List<String> names) {
    return names.stream().map(name -> col(ColumnNames.quote(name))).toArray(Column[]::new);
  }
}
