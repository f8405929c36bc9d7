package io.massmap.spark.internal.write;

import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.table.Nesting;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.shim.Sessions;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.task.RowKind;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One write to a massmap table, as a user asked for it. Every entry point makes one of these, and
 * {@link WriteCheck} checks them all.
 *
 * @param declared the columns that a statement or a catalog gives the table; null if a new table is
 *     to take those of the rows
 * @param afterCommit runs once the write has been committed
 */
public record WriteRequest(
    SparkSession spark,
    Map<String, String> options,
    WriteIntent intent,
    @Nullable StructType declared,
    Consumer<WriteResult> afterCommit) {
  public WriteRequest(SparkSession spark, Map<String, String> options, WriteIntent intent) {
    this(spark, options, intent, null, written -> {});
  }

  public WriteRequest withIntent(WriteIntent other) {
    return new WriteRequest(spark, options, other, declared, afterCommit);
  }

  /** Writes rows, unless there is nothing to do. They are not planned until all is checked. */
  public void write(Dataset<Row> rows) {
    write(rows, null);
  }

  /**
   * Writes upserts and deletes as one version. The deletes apply first.
   *
   * @param isDelete the name of a further column, which is true in the rows to delete
   */
  public void write(Dataset<Row> rows, @Nullable String isDelete) {
    WriteCheck check = new WriteCheck(this);
    if (!check.isDone()) {
      // A micro-batch has no estimate of its size.
      IntSupplier defaultParts =
          intent.batch() == null
              ? () -> PartCount.choose(rows)
              : spark.sparkContext()::defaultParallelism;
      check.accept(planOf(rows), isDelete, defaultParts).run();
    } else if (intent.batch() != null) {
      // Computing a batch that the table has already restores the state of its query.
      rows.write().format("noop").mode(SaveMode.Append).save();
    } else {
      Observations.completeUnread(rows);
    }
  }

  /**
   * Returns the command that makes a statement's changes. The intent has its basis.
   *
   * @param changes the table's columns, with their types, and two more as {@link RowKind#CHANGES}
   *     has them
   */
  public LogicalPlan commandFor(LogicalPlan changes) {
    return new WriteCheck(this)
        .acceptChanges(changes, () -> PartCount.choose(Sessions.dataset(spark, changes)))
        .command();
  }

  /** The definition that a new table with the declared columns would have. */
  public TableDefinition definition() {
    return checkedWithoutRows().export().definition();
  }

  /** Writes no rows, which creates or replaces a table with the declared columns. */
  public void writeNoRows() {
    write(noRows(Objects.requireNonNull(declared)));
  }

  /** Throws what {@link #writeNoRows} would find wrong with a new table, and changes nothing. */
  public void validate() {
    Location location = checkedWithoutRows().export().location();
    try {
      Nesting.checkNewTable(location.folder(), List.of());
    } catch (IOException e) {
      throw new StorageException("Cannot reach " + location, e);
    }
  }

  /** Deletes the rows that meet all the predicates. */
  public void deleteWhere(List<Predicate> predicates) {
    Location location = new WriteCheck(this).acceptDeletion();
    afterCommit.accept(
        WriteResult.of(
            new Deletion(new TableTransaction(spark, location), predicates, declared).commit(),
            List.of()));
  }

  /** Returns a write for Spark to run, of rows that it has converted to the table's columns. */
  Write toWrite(StructType converted) {
    return new WriteCheck(this)
        .accept(
            planOf(noRows(converted)), null, () -> PartCount.choose(spark, OptionalLong.empty()))
        .toWrite(converted);
  }

  private CheckedWrite checkedWithoutRows() {
    return new WriteCheck(this)
        .accept(planOf(noRows(Objects.requireNonNull(declared))), null, () -> 1);
  }

  private Dataset<Row> noRows(StructType columns) {
    return spark.createDataFrame(List.<Row>of(), columns);
  }

  private static LogicalPlan planOf(Dataset<Row> rows) {
    return rows.queryExecution().commandExecuted();
  }
}
