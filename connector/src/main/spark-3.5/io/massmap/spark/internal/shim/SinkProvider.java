package io.massmap.spark.internal.shim;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.sources.StreamSinkProvider;
import org.apache.spark.sql.streaming.OutputMode;
import scala.collection.Seq;

/** A source of streaming sinks, as Scala 2.12 declares one. */
public interface SinkProvider extends StreamSinkProvider {
  Sink newSink(Map<String, String> options, List<String> partitionBy, OutputMode mode);

  @Override
  default Sink createSink(
      SQLContext context,
      scala.collection.immutable.Map<String, String> options,
      Seq<String> partitionBy,
      OutputMode mode) {
    return newSink(Scala.options(options), Scala.list(partitionBy), mode);
  }
}
