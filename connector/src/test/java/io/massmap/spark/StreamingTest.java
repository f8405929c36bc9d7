package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamingTest extends SparkSuite {
  private int inputs;

  private Dataset<Row> stream() throws IOException {
    return SPARK
        .readStream()
        .schema("k INT, n INT")
        .csv(Files.createDirectories(folder.resolve("in")).toString());
  }

  private void feed(StreamingQuery query, String... lines) throws IOException {
    Files.move(
        Files.write(folder.resolve("draft"), List.of(lines)),
        folder.resolve("in/" + inputs++ + ".csv"));
    query.processAllAvailable();
  }

  private void upsert(String values) {
    writer(sql("VALUES " + values).toDF("k", "v"), "key=k").mode("append").save(path("t"));
  }

  private StreamingQuery start(DataStreamWriter<Row> writer) throws TimeoutException {
    return writer.option("checkpointLocation", path("checkpoint")).start();
  }

  @AfterEach
  void stopQueries() throws TimeoutException {
    for (StreamingQuery query : SPARK.streams().active()) {
      query.stop();
    }
  }

  @Test
  void eachMicroBatchLooksUpInTheNewestVersionUnlessPinned() throws Exception {
    upsert("(1, 'a')");
    Dataset<Row> cachedElsewhere = load(path("t")).cache();
    Dataset<Row> pinned =
        SPARK.read().format("massmap").option("versionAsOf", 1).load(path("t")).toDF("k", "old");
    StreamingQuery query =
        start(
            stream()
                .join(load(path("t")), "k")
                .join(pinned, "k", "left")
                .writeStream()
                .format("memory")
                .queryName("enriched"));
    feed(query, "1,0", "2,0");
    upsert("(1, 'b'), (2, 'b')");
    feed(query, "1,1", "2,1");
    cachedElsewhere.unpersist();
    assertThat(Rows.of(SPARK.table("enriched")))
        .containsExactly("[1, 0, a, a]", "[1, 1, b, a]", "[2, 1, b, NULL]");
  }

  @Test
  void oneMicroBatchSeesOneVersion() throws Exception {
    upsert("(1, 'v0')");
    Dataset<Row> table = load(path("t"));
    List<String> seen = new CopyOnWriteArrayList<>();
    VoidFunction2<Dataset<Row>, Long> eachBatch =
        (batch, number) -> {
          Dataset<Row> joined = batch.join(table, "k").select("v");
          seen.addAll(Rows.of(joined));
          seen.add("lookups: " + Plan.of(joined).named(Plan.LOOKUP_JOIN).size());
          upsert("(1, 'v" + (number + 1) + "')");
          seen.addAll(Rows.of(batch.join(table, "k").select("v")));
          seen.addAll(Rows.of(load(path("t")).select("v")));
        };
    StreamingQuery query = start(stream().writeStream().foreachBatch(eachBatch));
    feed(query, "1,0");
    feed(query, "1,0");
    assertThat(seen)
        .containsExactly(
            "[v0]", "lookups: 1", "[v0]", "[v1]", "[v1]", "lookups: 1", "[v1]", "[v2]");
  }

  @Test
  void aBatchThatIsRunAgainIsWrittenOnce() throws Exception {
    LongAccumulator computed = SPARK.sparkContext().longAccumulator();
    FilterFunction<Row> counting =
        row -> {
          computed.add(1);
          return true;
        };
    DataStreamWriter<Row> sink =
        stream()
            .filter(counting)
            .writeStream()
            .format("massmap")
            .partitionBy("n")
            .option("key", "k")
            .option("onDuplicate", "keep")
            .option("path", path("t"));
    StreamingQuery query = start(sink);
    feed(query, "1,0");
    feed(query, "1,1");
    query.stop();
    // The query died after the table's commit and before its own, and the table then moved on.
    Files.delete(folder.resolve("checkpoint/commits/1"));
    Files.deleteIfExists(folder.resolve("checkpoint/commits/.1.crc"));
    writer(load(path("t"))).mode("overwrite").save(path("t"));

    feed(start(sink), "2,1");
    assertThat(Rows.of(load(path("t")))).containsExactly("[1, 0]", "[1, 1]", "[2, 1]");
    assertThat(computed.sum()).as("A repeat runs, for the state of its query").isEqualTo(4);
    assertThat(parts("t")).allMatch(file -> file.getParent().toString().matches(".*n=[01]"));
  }

  @Test
  void aStreamResumesOnACloneOfItsSink() throws Exception {
    DataStreamWriter<Row> sink =
        stream().writeStream().format("massmap").option("key", "k").option("onDuplicate", "keep");
    StreamingQuery query = start(sink.option("path", path("t")));
    feed(query, "1,0");
    feed(query, "1,1");
    query.stop();
    Files.delete(folder.resolve("checkpoint/commits/1"));
    Files.deleteIfExists(folder.resolve("checkpoint/commits/.1.crc"));
    MassMapTable.forPath(SPARK, path("t")).cloneTo(path("clone"));

    feed(start(sink.option("path", path("clone"))), "1,2");
    assertThat(Rows.of(load(path("clone")))).containsExactly("[1, 0]", "[1, 1]", "[1, 2]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"update", "complete"})
  void anAggregateIsUpserted(String mode) throws Exception {
    StreamingQuery query =
        start(
            stream()
                .groupBy("k")
                .sum("n")
                .writeStream()
                .format("massmap")
                .outputMode(mode)
                .option("key", "k")
                .option("path", path("t")));
    feed(query, "1,1", "2,1");
    feed(query, "1,4");
    assertThat(Rows.of(load(path("t")))).containsExactly("[1, 5]", "[2, 1]");
  }
}
