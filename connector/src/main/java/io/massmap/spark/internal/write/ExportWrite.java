package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.PartFile;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.write.schema.Nullability;
import io.massmap.spark.internal.write.task.DroppedRowsMetric;
import io.massmap.spark.internal.write.task.ExportSpec;
import io.massmap.spark.internal.write.task.PartOutcome;
import io.massmap.spark.internal.write.task.PartWriter;
import io.massmap.spark.internal.write.task.RowKind;
import io.massmap.spark.internal.write.task.RowTally;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.distributions.Distribution;
import org.apache.spark.sql.connector.distributions.Distributions;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.LiteralValue;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.RequiresDistributionAndOrdering;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.errors.QueryExecutionErrors;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The driver's side of an export. Spark shuffles by the key, so task i gets the rows of part i. In
 * a range table, and where tasks are shared, the rows of a part meet in any one task.
 */
final class ExportWrite implements RequiresDistributionAndOrdering, BatchWrite {
  private static final Logger LOG = LoggerFactory.getLogger(ExportWrite.class);

  private final ExportSpec export;

  /** Null if the rows have been shuffled already. */
  private final @Nullable List<String> shuffledBy;

  private final TableTransaction table;
  private final WriteCommit commit;
  private final Consumer<WriteResult> afterCommit;

  /** Once the transaction has had the new files, it alone may delete them. */
  private boolean isStaged;

  ExportWrite(
      ExportSpec export,
      @Nullable List<String> shuffledBy,
      TableTransaction table,
      WriteCommit commit,
      Consumer<WriteResult> afterCommit) {
    this.export = export;
    this.shuffledBy = shuffledBy;
    this.table = table;
    this.commit = commit;
    this.afterCommit = afterCommit;
  }

  /** Spark logs this when a write is aborted. */
  @Override
  public String toString() {
    return description();
  }

  @Override
  public String description() {
    return "MassMapExport " + export.location();
  }

  /**
   * A null adds nothing to Spark's hash, but it keeps the shuffle in the plan. Spark would drop
   * that for an input that is bucketed alike, and then stop reading the input by bucket as well.
   */
  @Override
  public Distribution requiredDistribution() {
    if (shuffledBy == null) {
      return Distributions.unspecified();
    }
    Expression nothing = new LiteralValue<>(null, DataTypes.IntegerType);
    return Distributions.clustered(
        Stream.concat(
                shuffledBy.stream().map(name -> Expressions.column(ColumnNames.quote(name))),
                Stream.of(nothing))
            .toArray(Expression[]::new));
  }

  @Override
  public int requiredNumPartitions() {
    return shuffledBy == null ? 0 : export.definition().parts();
  }

  @Override
  public SortOrder[] requiredOrdering() {
    return export.order();
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return new CustomMetric[] {new DroppedRowsMetric()};
  }

  @Override
  public BatchWrite toBatch() {
    return this;
  }

  @Override
  public DataWriterFactory createBatchWriterFactory(PhysicalWriteInfo info) {
    return new PartWriter.Factory(export);
  }

  /** Each attempt writes files of its own, and only those in the manifest are ever read. */
  @Override
  public boolean useCommitCoordinator() {
    return false;
  }

  @Override
  public void commit(WriterCommitMessage[] messages) {
    List<PartOutcome> parts = outcomes(messages);
    List<PartFile> files = stage(parts);
    if (files.stream()
            .map(file -> List.of(file.partition(), file.part(), file.deletes()))
            .distinct()
            .count()
        < files.size()) {
      throw new IllegalStateException(
          "Spark has split the rows of a part of "
              + export.location()
              + ", so their keys cannot be checked");
    }
    if (parts.stream().anyMatch(PartOutcome::hasRepeatedMatch)) {
      throw QueryExecutionErrors.mergeCardinalityViolationError();
    }
    Optional<Problem> problems = DataProblems.of(export, parts);
    if (problems.isPresent()) {
      throw new InvalidInputException(
          new Problem(
              (export.kind() == RowKind.CHANGES ? "Cannot change " : "Cannot export to ")
                  + export.location(),
              "",
              List.of(problems.get())));
    }
    Set<String> withNulls =
        parts.stream().flatMap(part -> part.newNulls().stream()).collect(Collectors.toSet());
    OptionalLong version =
        commit.commit(
            table,
            Nullability.admit(export.definition(), export.input(), withNulls),
            files,
            RowTally.summarize(parts.stream().map(PartOutcome::tally).toList()));
    afterCommit.accept(WriteResult.of(version, files));
    long dropped = parts.stream().mapToLong(PartOutcome::nullKeyRows).sum();
    if (dropped > 0) {
      LOG.warn("Dropped {} rows with a null key from {}", dropped, export.location());
    }
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {
    if (!isStaged) {
      stage(outcomes(messages));
    }
    table.transaction.abort();
  }

  private List<PartFile> stage(List<PartOutcome> parts) {
    List<PartFile> files = parts.stream().flatMap(part -> part.files().stream()).toList();
    table.transaction.stage(files.stream().map(PartFile::name).toList());
    isStaged = true;
    return files;
  }

  /** A task that failed or never ran has no message. */
  private static List<PartOutcome> outcomes(WriterCommitMessage[] messages) {
    return Arrays.stream(messages).filter(Objects::nonNull).map(PartOutcome::of).toList();
  }
}
