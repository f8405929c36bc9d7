package io.massmap.spark;

import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.named.NamedTables;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.shim.SinkProvider;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.execution.streaming.Sink;
import org.apache.spark.sql.streaming.OutputMode;

/** The data source behind {@code format("massmap")}. */
public final class MassMapSource extends Provider implements SinkProvider {

  public MassMapSource() {
    super(Format.MASSMAP);
  }

  @Override
  public String shortName() {
    return Format.MASSMAP.shortName();
  }

  @Override
  public Sink newSink(Map<String, String> options, List<String> partitionBy, OutputMode mode) {
    return NamedTables.newSink(
        Options.merge(options, Options.partitionBy(partitionBy)),
        mode.equals(OutputMode.Complete()));
  }
}
