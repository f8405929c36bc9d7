package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.table.PartFile;
import io.massmap.spark.internal.option.ColumnNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connector.distributions.Distribution;
import org.apache.spark.sql.connector.distributions.Distributions;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.LiteralValue;
import org.apache.spark.sql.connector.expressions.SortDirection;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.RequiresDistributionAndOrdering;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.types.DataTypes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The driver's side of an export. Spark shuffles by the key, so task i gets the rows of part i. */
final class ExportWrite implements RequiresDistributionAndOrdering, BatchWrite {
  private static final Logger LOG = LoggerFactory.getLogger(ExportWrite.class);

  private final Export export;
  private final List<String> inputNames;
  private final WriteCommit commit;

  /** Once the transaction has had the new files, it alone may delete them. */
  private boolean isStaged;

  private Runnable afterwards = () -> {};

  /** Takes what the input calls each of the export's columns. */
  ExportWrite(Export export, List<String> inputNames, WriteCommit commit) {
    this.export = export;
    this.inputNames = inputNames;
    this.commit = commit;
  }

  /** Sets what is to run once this write has been committed. */
  ExportWrite followedBy(Runnable action) {
    afterwards = action;
    return this;
  }

  void run(Dataset<Row> data) {
    ExportSink.run(select(data), this);
  }

  /** The columns that this write takes, which for a delete are only some. */
  private Dataset<Row> select(Dataset<Row> data) {
    return export.deletes()
        ? data.select(
            inputNames.stream()
                .map(name -> data.col(ColumnNames.quote(name)))
                .toArray(org.apache.spark.sql.Column[]::new))
        : data;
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
    Expression nothing = new LiteralValue<>(null, DataTypes.IntegerType);
    return Distributions.clustered(
        Stream.concat(columns(export.definition().key()), Stream.of(nothing))
            .toArray(Expression[]::new));
  }

  @Override
  public int requiredNumPartitions() {
    return export.definition().parts();
  }

  /** A task builds one partition's file at a time. */
  @Override
  public SortOrder[] requiredOrdering() {
    return columns(export.definition().partitionBy())
        .map(column -> Expressions.sort(column, SortDirection.ASCENDING))
        .toArray(SortOrder[]::new);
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
    Optional<Problem> problems = DataProblems.of(export, parts);
    if (problems.isPresent()) {
      throw new InvalidInputException(
          new Problem("Cannot export to " + export.location(), "", List.of(problems.get())));
    }
    Set<String> withNulls =
        parts.stream().flatMap(part -> part.newNulls().stream()).collect(Collectors.toSet());
    try {
      commit.commit(Nulls.admit(export.definition(), export.input(), withNulls), files);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot export to " + export.location(), e);
    }
    afterwards.run();
    long dropped = parts.stream().mapToLong(PartOutcome::nullKeyRows).sum();
    if (dropped > 0 && !export.deletes()) {
      LOG.warn("Dropped {} rows with a null key from {}", dropped, export.location());
    }
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {
    if (!isStaged) {
      stage(outcomes(messages));
    }
    commit.changes().transaction.abort();
  }

  private List<PartFile> stage(List<PartOutcome> parts) {
    List<PartFile> files = parts.stream().flatMap(part -> part.files().stream()).toList();
    commit.changes().transaction.stage(files.stream().map(PartFile::name).toList());
    isStaged = true;
    return files;
  }

  private Stream<Expression> columns(List<String> names) {
    return Arrays.stream(export.ordinals(names))
        .mapToObj(i -> Expressions.column(ColumnNames.quote(inputNames.get(i))));
  }

  /** A task that failed or never ran has no message. */
  private static List<PartOutcome> outcomes(WriterCommitMessage[] messages) {
    return Arrays.stream(messages).filter(Objects::nonNull).map(PartOutcome::of).toList();
  }
}
