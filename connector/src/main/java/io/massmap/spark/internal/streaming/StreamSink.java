package io.massmap.spark.internal.streaming;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.read.MicroBatch;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** Writes each micro-batch as one version, which records it, so that a repeat does nothing. */
public final class StreamSink implements Sink {
  private static final List<String> OF_THE_QUERY = List.of("checkpointLocation", "queryName");

  private final Map<String, String> options;
  private final WriteIntent.Kind kind;
  private final @Nullable StructType declared;

  /**
   * {@code declared} has a named table's columns. If {@code isComplete}, each batch is the whole
   * result, and so replaces the table's rows.
   */
  public StreamSink(
      Map<String, String> options, @Nullable StructType declared, boolean isComplete) {
    this.declared = declared;
    this.options = new HashMap<>(options);
    this.options.keySet().removeIf(name -> OF_THE_QUERY.stream().anyMatch(name::equalsIgnoreCase));
    this.kind = isComplete ? WriteIntent.Kind.REPLACE : WriteIntent.Kind.APPEND;
    if (options.keySet().stream().anyMatch(Options.TAG::equalsIgnoreCase)) {
      throw new InvalidInputException(
          "option 'tag'", "a stream writes many versions, and a tag names one; leave it out");
    }
  }

  /** A streaming DataFrame cannot be written, and planning it again would lose its state. */
  @Override
  public void addBatch(long number, Dataset<Row> data) {
    QueryExecution planned = data.queryExecution();
    Dataset<Row> rows =
        planned.sparkSession().internalCreateDataFrame(planned.toRdd(), data.schema(), false);
    MicroBatch batch = new MicroBatch(MicroBatch.current().orElseThrow().query(), number);
    new WriteRequest(
            rows.sparkSession(),
            options,
            new WriteIntent(kind, List.of(), batch),
            declared,
            written -> {})
        .write(rows);
  }

  @Override
  public String toString() {
    return "massmap " + new CaseInsensitiveStringMap(options).get(Options.PATH);
  }
}
