package io.massmap.spark.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.store.Folder;
import io.massmap.format.table.CommitRefusedException;
import io.massmap.format.table.ManifestLog;
import io.massmap.format.table.PartFile;
import io.massmap.spark.option.ColumnNames;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The driver's side of an export. Spark shuffles by the key, so task i gets the rows of part i. */
final class ExportWrite implements RequiresDistributionAndOrdering, BatchWrite {
  private static final Logger LOG = LoggerFactory.getLogger(ExportWrite.class);

  private final Export export;
  private final List<String> inputNames;

  /** Once a manifest may name the new files, they must never be deleted. */
  private boolean mayBePublished;

  ExportWrite(Export export, StructType input) {
    this.export = export;
    this.inputNames = List.of(input.fieldNames());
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
    Stream<Expression> key =
        export.definition().key().stream()
            .map(name -> inputNames.get(export.input().indexOf(name)))
            .map(name -> Expressions.column(ColumnNames.quote(name)));
    Expression nothing = new LiteralValue<>(null, DataTypes.IntegerType);
    return Distributions.clustered(
        Stream.concat(key, Stream.of(nothing)).toArray(Expression[]::new));
  }

  @Override
  public int requiredNumPartitions() {
    return export.definition().parts();
  }

  @Override
  public SortOrder[] requiredOrdering() {
    return new SortOrder[0];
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

  /** Each attempt writes a file of its own, and only those in the manifest are ever read. */
  @Override
  public boolean useCommitCoordinator() {
    return false;
  }

  @Override
  public void commit(WriterCommitMessage[] messages) {
    List<PartOutcome> parts = outcomes(messages);
    Optional<Problem> problems = DataProblems.of(export, parts);
    if (problems.isPresent()) {
      throw new InvalidInputException(
          new Problem("Cannot export to " + export.location(), "", List.of(problems.get())));
    }
    ManifestLog log = export.log();
    mayBePublished = true;
    try {
      log.commit(export.nextManifest(files(parts)));
    } catch (CommitRefusedException e) {
      mayBePublished = false;
      throw e;
    }
    long dropped = parts.stream().mapToLong(PartOutcome::nullKeyRows).sum();
    if (dropped > 0) {
      LOG.warn("Dropped {} rows with a null key from {}", dropped, export.location());
    }
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {
    if (mayBePublished) {
      return;
    }
    Folder folder = export.location().folder();
    for (PartFile file : files(outcomes(messages))) {
      try {
        folder.delete(file.name());
      } catch (IOException e) {
        LOG.warn("Cannot delete {} from {}; no query reads it", file.name(), export.location(), e);
      }
    }
  }

  /** A task that failed or never ran has no message. */
  private static List<PartOutcome> outcomes(WriterCommitMessage[] messages) {
    return Arrays.stream(messages).filter(Objects::nonNull).map(PartOutcome::of).toList();
  }

  private static List<PartFile> files(List<PartOutcome> parts) {
    return parts.stream().flatMap(part -> Stream.ofNullable(part.file())).toList();
  }
}
