package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.run.Settings;
import io.massmap.benchmarks.spark.Race.Peer;
import java.util.List;

/** The lookup join beside Spark's own plans. */
final class JoinBenchmark extends SparkBenchmark {
  private final JoinCase join;

  JoinBenchmark(JoinCase join, Settings settings) {
    super(settings);
    this.join = join;
  }

  @Override
  public void prepare() {
    peers();
  }

  @Override
  public List<Measurement> measure() {
    Query lookup = Query.lookupJoin(warehouse, join.workload(settings.scale()));
    return speedup(join.title, join.target, lookup, this::peers);
  }

  private List<Peer> peers() {
    return peers(join.peers(), join.workload(settings.scale()), join.workload(rehearsalScale()));
  }
}
