package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.Synced;
import io.massmap.spark.MassMapTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Copies of the table {@code d.source}, in a format that can tell what has changed. */
abstract class LakeSuite extends NamedTableSuite {
  /** What follows the columns in {@code CREATE TABLE}. */
  abstract String using();

  /** Takes the source back to a version that a sync has returned. */
  abstract void restore(String version);

  /** Rewrites the source's files, with the same rows. */
  abstract void optimize();

  /** Removes what tells of the source's earlier versions. */
  abstract void forgetHistory() throws IOException;

  void allowDroppingColumns() {}

  MassMapTable copy() {
    return MassMapTable.forPath(spark, folder + "/copy");
  }

  Synced follow(Map<String, String> options) {
    run("CREATE TABLE d.source (k INT, v STRING) " + using());
    run("INSERT INTO d.source VALUES (1, 'a'), (2, 'b'), (3, 'c')");
    run("USE d");
    Synced first = copy().follow("source", options);
    run("USE default");
    return first;
  }

  /**
   * Asserts how a sync goes, that it commits at most once, and that the copy then equals the
   * source.
   */
  Synced sync(Synced.Mode expected) {
    long before = copy().version();
    Synced synced = copy().sync();
    assertThat(synced.mode()).as("%s", synced).isEqualTo(expected);
    assertThat(copy().version())
        .isEqualTo(synced.version())
        .isEqualTo(expected == Synced.Mode.UNCHANGED ? before : before + 1);
    assertThat(run("TABLE massmap.`@/copy`")).isEqualTo(run("TABLE d.source"));
    return synced;
  }

  @AfterEach
  void dropSource() {
    run("DROP TABLE IF EXISTS spark_catalog.d.source");
  }

  @ParameterizedTest
  @CsvSource({"key, fail", "range, fail", "key, keep"})
  void aKeyEndsInItsLastState(String option, String policy) {
    follow(Map.of(option, "k", "onDuplicate", policy));
    sync(Synced.Mode.UNCHANGED);
    run("UPDATE d.source SET v = 'x' WHERE k = 1");
    run("DELETE FROM d.source WHERE k < 3");
    run("INSERT INTO d.source VALUES (1, 'again'), (4, 'd'), (5, 'e')");
    run("UPDATE d.source SET k = 6 WHERE k = 5");
    run("ALTER TABLE d.source ADD COLUMN n INT");
    run("UPDATE d.source SET n = 7 WHERE k = 4");

    Synced synced = sync(Synced.Mode.INCREMENTAL);
    assertThat(run("SELECT source_version FROM massmap.`@/copy`.history WHERE version = 2"))
        .containsExactly("[" + synced.sourceVersion() + "]");
  }

  @Test
  void aRepeatedKeyFailsAndLeavesTheCopy() {
    follow(Map.of("key", "k"));
    run("INSERT INTO d.source VALUES (1, 'twin')");
    assertThatThrownBy(copy()::sync)
        .hasMessageContaining("duplicate keys")
        .hasMessageContaining("k = 1");
    assertThat(copy().version()).isEqualTo(1);

    run("DELETE FROM d.source WHERE v = 'a'");
    sync(Synced.Mode.FULL);
    optimize();
    sync(Synced.Mode.UNCHANGED);
  }

  @Test
  void theCopyEqualsASourceThatIsRestoredReplacedOrMadeAgain() {
    String first = follow(Map.of("key", "k")).sourceVersion();
    run("DELETE FROM d.source WHERE k = 1");
    sync(Synced.Mode.INCREMENTAL);
    restore(first);
    copy().sync();
    sync(Synced.Mode.UNCHANGED);

    run("CREATE OR REPLACE TABLE d.source " + using() + " AS SELECT 8 AS k, 'h' AS v");
    copy().sync();
    sync(Synced.Mode.UNCHANGED);

    run("DROP TABLE d.source");
    run("CREATE TABLE d.source " + using() + " AS SELECT 9 AS k, 'i' AS v");
    sync(Synced.Mode.FULL);
  }

  @Test
  void whatNoFeedCanTellIsReadInFull() throws IOException {
    follow(Map.of("key", "k"));
    allowDroppingColumns();
    copy().sync();
    run("UPDATE massmap.`@/copy` SET v = 'from elsewhere' WHERE k = 1");
    sync(Synced.Mode.FULL);

    run("ALTER TABLE d.source DROP COLUMN v");
    run("ALTER TABLE d.source ADD COLUMN v STRING");
    sync(Synced.Mode.FULL);

    run("DELETE FROM d.source WHERE k = 1");
    run("DELETE FROM d.source WHERE k = 2");
    forgetHistory();
    sync(Synced.Mode.FULL);
  }

  @Test
  void statementsGiveTheSameRowsAsThere() {
    follow(Map.of("key", "k"));
    for (String table : List.of("d.source", "massmap.`@/copy`")) {
      run("UPDATE %s SET k = 3 - k WHERE k < 3".formatted(table));
      run(
          "MERGE INTO %s t USING (SELECT k + 1 AS k, v FROM %<s) s ON t.k = s.k WHEN MATCHED AND s.v = 'a' THEN DELETE WHEN MATCHED THEN UPDATE SET v = concat(t.v, s.v) WHEN NOT MATCHED THEN INSERT * WHEN NOT MATCHED BY SOURCE THEN UPDATE SET v = upper(v)"
              .formatted(table));
    }
    assertThat(run("TABLE massmap.`@/copy`")).hasSize(3).isEqualTo(run("TABLE d.source"));
  }
}
