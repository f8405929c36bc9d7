package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.MassMapException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A {@code spark.massmap.*} setting that is given as an option outranks the session's. */
class SettingOptionsTest extends SparkSuite {
  private static final String ENABLED = "spark.massmap.lookupJoin.enabled";
  private static final String CACHE_DIR = "spark.massmap.cache.dir";
  private static final String MAX_RUNS = "spark.massmap.compaction.maxRuns";
  private static final Map<String, String> MISSPELT = Map.of("spark.massmap.read.mod", "ranged");
  private static final String ADVICE = "did you mean '" + READ_MODE + "'";

  private Dataset<Row> view(String format, Map<String, String> options) {
    SPARK.sql(
        "CREATE OR REPLACE TEMPORARY VIEW v (%s) USING `%s` OPTIONS (path '%s'%s)"
            .formatted(
                AnySource.schema(format),
                format,
                location("t"),
                options.keySet().stream()
                    .map(name -> ", '%s' '%s'".formatted(name, options.get(name)))
                    .collect(Collectors.joining())));
    return SPARK.table("v");
  }

  private static Plan join(Dataset<Row> table) {
    Dataset<Row> joined = AnySource.join(table);
    assertThat(Rows.of(joined)).isEqualTo(AnySource.ROWS);
    return Plan.of(joined);
  }

  @ParameterizedTest
  @ValueSource(strings = {"massmap", "mmap-vector", "odht"})
  void ofARead(String format) throws IOException {
    goRemote();
    AnySource.writer(format).save(location("t"));
    set(READ_MODE, "ranged");
    assertObeyed(
        "load", format, options -> AnySource.reader(format).options(options).load(location("t")));
    assertObeyed("view", format, options -> view(format, options));
    if (format.equals("massmap")) {
      String name = "massmap.`" + location("t") + "`";
      assertObeyed("table", format, options -> SPARK.read().options(options).table(name));
    }
  }

  private void assertObeyed(
      String cache, String format, Function<Map<String, String>, Dataset<Row>> read)
      throws IOException {
    assertThat(Plan.of(AnySource.join(read.apply(Map.of(ENABLED, "false")))).toString())
        .contains(ENABLED + " is false");
    Plan routed = Plan.of(AnySource.join(read.apply(Map.of(JOIN_MODE, "routed"))));
    assertThat(routed.toString()).contains(format.equals("odht") ? "=broadcast" : "=routed");
    join(read.apply(Map.of(READ_MODE, "mapped", CACHE_DIR, path(cache), CACHE_MAX_BYTES, "1")));
    assertThat(files(cache)).allMatch(file -> file.endsWith("locks"));
    join(read.apply(Map.of("SPARK.MASSMAP.READ.MODE", "mapped", CACHE_DIR, path(cache))));
    assertThat(files(cache)).anyMatch(file -> !file.endsWith("locks"));

    assertThat(refusal(() -> read.apply(MISSPELT).collect())).contains(ADVICE);
    assertThat(refusal(() -> read.apply(Map.of(MAX_RUNS, "0")).collect())).contains(MAX_RUNS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"massmap", "mmap-vector", "odht"})
  void ofAWrite(String format) throws IOException {
    goRemote();
    for (Map<String, String> options : List.of(MISSPELT, Map.of(READ_MODE, "maped"))) {
      assertThat(refusal(() -> AnySource.writer(format).options(options).save(location("t"))))
          .contains(READ_MODE, "did you mean");
    }
    assertThat(
            messageOf(
                MassMapException.class,
                () -> AnySource.writer(format).option(SINGLE_WRITER, false).save(location("t"))))
        .contains(SINGLE_WRITER);
    assertThat(files("t")).isEmpty();

    set(SINGLE_WRITER, false);
    AnySource.writer(format).option(SINGLE_WRITER, true).save(location("t"));
    assertThat(Rows.of(AnySource.reader(format).load(location("t")))).isEqualTo(AnySource.ROWS);
  }

  @Test
  void ofAnAppendAndOfMaintenance() {
    goRemote();
    String table = location("t");
    AnySource.writer("massmap").save(table);
    AnySource.writer("massmap").option(MAX_RUNS, 1).mode("append").save(table);
    assertThat(Plan.of(load(table)).toString()).doesNotContain("runs:");
    AnySource.writer("massmap").mode("append").save(table);
    assertThat(Plan.of(load(table)).toString()).contains("runs: 2");

    set(SINGLE_WRITER, false);
    assertThat(
            messageOf(MassMapException.class, () -> MassMapTable.forPath(SPARK, table).tag("a", 1)))
        .contains(SINGLE_WRITER);
    MassMapTable alone =
        MassMapTable.forPath(SPARK, table, Map.of(SINGLE_WRITER, "true", MAX_RUNS, "1"));
    alone.delete(range(1, "id AS key"));
    assertThat(Plan.of(load(table)).toString()).doesNotContain("runs:");
    alone.cloneTo(location("clone")).tag("a", 1);
    assertThat(alone.history().count()).isEqualTo(4);
    assertThat(refusal(() -> MassMapTable.forPath(SPARK, table, MISSPELT))).contains(ADVICE);
  }
}
