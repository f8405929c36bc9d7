package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.CommitRefusedException;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Plans;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code MERGE}, {@code UPDATE} and {@code DELETE}. {@link ChangesModelTest} draws more of them.
 */
class StatementsTest extends StatementSuite {
  private static final String UPSERT =
      "WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *";

  private static final AtomicInteger NEXT_KEY = new AtomicInteger();

  private void create(String options) {
    run(
        "CREATE TABLE @ OPTIONS ("
            + options
            + ") AS SELECT int(id) AS k, int(10 * id) AS v FROM range(1, 4)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"key 'k', parts 2", "range 'k', parts 2", "key 'k', onDuplicate 'keep'"})
  void aMergeIsOneCommitOfNewFiles(String options) throws IOException {
    create(options);
    List<Path> before = parts("t");
    run(
        """
        MERGE INTO @ t USING (VALUES (1, 0), (2, 5), (4, 7), (5, -1) AS x(k, v)) s ON t.k = s.k
        WHEN MATCHED AND s.v = 0 THEN DELETE
        WHEN MATCHED THEN UPDATE SET v = t.v + s.v
        WHEN NOT MATCHED AND v > 0 THEN INSERT (k, v) VALUES (k, (SELECT max(v) FROM @))
        WHEN NOT MATCHED BY SOURCE THEN UPDATE SET v = -v""");
    assertThat(run("TABLE @")).containsExactly("[2, 25]", "[3, -30]", "[4, 30]");
    run("UPDATE @ SET v = 0 WHERE k > 9");
    assertThat(run("SELECT operation FROM @.history")).containsExactly("[create]", "[merge]");
    assertThat(parts("t")).containsAll(before);
  }

  @Test
  void aMergeOnTheKeyLooksItsTargetsUp() {
    create("key 'k'");
    for (String clauses :
        List.of(UPSERT, "WHEN MATCHED THEN DELETE", "WHEN NOT MATCHED THEN INSERT *")) {
      assertThat(
              run("EXPLAIN MERGE INTO @ t USING (SELECT id AS k, 1 AS v FROM range(9)) s ON t.k = s.k "
                      + clauses)
                  .toString())
          .contains(Plan.LOOKUP_JOIN)
          .containsOnlyOnce("Exchange");
    }
    assertThat(table().version()).isEqualTo(1);
  }

  @Test
  void anUpdateSwapsKeysAndMovesRowsBetweenPartitions() throws IOException {
    run(
        "CREATE TABLE @ PARTITIONED BY (p) OPTIONS (key 'k') AS SELECT * FROM VALUES (1, 'a', 'x'), (2, 'b', 'x'), (1, 'c', NULL) AS t(k, v, p)");
    run("UPDATE @ SET k = 3 - k WHERE p = 'x'");
    assertThat(refused("UPDATE @ SET p = NULL WHERE v = 'b'"))
        .contains("another row already has", "k = 1");
    assertThat(
            refused(
                "MERGE INTO @ t USING (SELECT 1 AS k, 'd' AS v, string(NULL) AS p) s ON t.k = s.k AND t.p = s.p "
                    + UPSERT))
        .contains("another row already has");
    run("UPDATE @ SET p = 'y' WHERE p IS NULL");
    assertThat(run("TABLE @")).containsExactly("[1, b, x]", "[1, c, y]", "[2, a, x]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"range 'k'", "key 'k', onDuplicate 'latest', orderBy 'v'"})
  void aKeyThatAnotherRowKeepsIsRefused(String options) throws IOException {
    create(options);
    assertThat(refused("UPDATE @ SET k = 2 WHERE k = 1"))
        .contains("another row already has", "k = 2");
    assertThat(refused("UPDATE @ SET k = 9")).contains("duplicate keys", "k = 9");
    assertThat(
            refused(
                "MERGE INTO @ t USING (SELECT 1 AS k, 99 AS v) s ON t.k = s.k AND t.v = s.v "
                    + UPSERT))
        .contains("another row already has");
    run("UPDATE @ SET v = 0 WHERE k = 3");
    assertThat(run("TABLE @")).containsExactly("[1, 10]", "[2, 20]", "[3, 0]");
  }

  @Test
  void oneOfAKeysRowsChangesAlone() {
    run(
        "CREATE TABLE @ OPTIONS (key 'k', onDuplicate 'keep') AS SELECT * FROM VALUES (1, 1), (1, 2), (1, 2), (1, 3), (2, 4) AS t(k, v)");
    run("UPDATE @ SET k = 2 WHERE v = 1");
    run("DELETE FROM @ t WHERE EXISTS (SELECT 1 FROM @ o WHERE o.v = t.v + 1 AND o.k = 2)");
    run(
        "MERGE INTO @ t USING (VALUES (2), (2), (4) AS x(v)) s ON t.v = s.v WHEN NOT MATCHED BY SOURCE THEN UPDATE SET v = 9");
    assertThat(run("TABLE @")).containsExactly("[1, 2]", "[1, 2]", "[2, 4]", "[2, 9]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fail", "keep"})
  void twoSourceRowsForOneTargetFailAsInSpark(String policy) {
    create("key 'k', onDuplicate '" + policy + "'");
    String merge = "MERGE INTO @ t USING (VALUES (1, 1), (1, 2) AS x(k, v)) s ON t.k = s.k ";
    for (String clauses : List.of(UPSERT, "WHEN MATCHED AND s.v = 2 THEN DELETE")) {
      assertThatThrownBy(() -> run(merge + clauses))
          .hasMessageContaining("MERGE_CARDINALITY_VIOLATION");
    }
    run(merge + "WHEN MATCHED THEN DELETE");
    assertThat(run("TABLE @")).containsExactly("[2, 20]", "[3, 30]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fail", "keep"})
  void aSourceThatIsTheTargetOrIsNotDeterministicGivesEachRowOnce(String policy) {
    create("key 'k', onDuplicate '" + policy + "'");
    load(path("t")).createOrReplaceTempView("both");
    run(
        "WITH s AS (SELECT k + 1 AS k, v FROM both) MERGE INTO both t USING s ON t.k = s.k "
            + UPSERT);
    assertThat(run("TABLE both")).containsExactly("[1, 10]", "[2, 10]", "[3, 20]", "[4, 30]");

    SPARK
        .udf()
        .register(
            "next_key",
            functions
                .udf((UDF0<Integer>) () -> NEXT_KEY.incrementAndGet(), DataTypes.IntegerType)
                .asNondeterministic());
    NEXT_KEY.set(0);
    run(
        "MERGE INTO @ t USING (SELECT next_key() AS k, 0 AS v FROM range(0, 2, 1, 1)) s ON t.k = s.k "
            + UPSERT);
    assertThat(run("TABLE @")).containsExactly("[1, 0]", "[2, 0]", "[3, 20]", "[4, 30]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"key 'k', parts 1", "range 'k', parts 1"})
  void aChangeMeanwhileIsNeverOverwritten(String options) throws Exception {
    create(options);
    LogicalPlan ofSameRow = planned("UPDATE @ SET v = v + 1 WHERE k = 1");
    LogicalPlan ofNewKey =
        planned("MERGE INTO @ t USING (SELECT 4 AS k, 0 AS v) s ON t.k = s.k " + UPSERT);
    LogicalPlan ofOtherRow = planned("UPDATE @ SET v = v + 1 WHERE k = 2");
    run("MERGE INTO @ t USING (VALUES (1, 11), (4, 40) AS x(k, v)) s ON t.k = s.k " + UPSERT);
    table().compact();

    for (LogicalPlan late : List.of(ofSameRow, ofNewKey)) {
      assertThat(messageOf(CommitRefusedException.class, () -> Plans.run(SPARK, late)))
          .contains("the same rows", "Run it again");
    }
    Plans.run(SPARK, ofOtherRow);
    assertThat(run("TABLE @")).containsExactly("[1, 11]", "[2, 21]", "[3, 30]", "[4, 40]");
  }

  @Test
  void valuesAreAssignedAsByInsert() throws IOException {
    run(
        "CREATE TABLE @ (k CHAR(2), n TINYINT NOT NULL, d INT DEFAULT 7, s STRUCT<a: INT, b: INT>) OPTIONS (key 'k')");
    String merge = "MERGE INTO @ t USING (SELECT 'a' AS k) s ON t.k = s.k ";
    run(merge + "WHEN NOT MATCHED THEN INSERT (k, n, s) VALUES (k, 1, struct(1 AS a, 2 AS b))");
    assertThat(run("TABLE @")).containsExactly("[a , 1, 7, [1, 2]]");
    run("UPDATE @ SET s.b = 3, d = 0 WHERE k = 'a'");
    run(
        "MERGE INTO @ t USING (SELECT 'a ' AS k) x ON t.k = x.k WHEN MATCHED THEN UPDATE SET t.s.a = 4, d = DEFAULT");
    assertThatThrownBy(() -> run("UPDATE @ SET n = NULL")).hasStackTraceContaining("non-nullable");
    assertThatThrownBy(() -> run("UPDATE @ SET n = d * 99")).hasStackTraceContaining("OVERFLOW");
    assertThatThrownBy(() -> run("UPDATE @ SET d = 'x'"))
        .hasMessageContaining("CANNOT_SAFELY_CAST");
    assertThatThrownBy(() -> run(merge + "WHEN MATCHED THEN UPDATE SET n = nn"))
        .hasMessageContaining("UNRESOLVED_COLUMN");
    assertThat(refused(merge + "WHEN MATCHED THEN UPDATE SET n = max(n)")).contains("aggregate");
    assertThat(refused("UPDATE @ SET k = NULL")).contains("null keys");
    assertThat(refused("DELETE FROM @ WHERE rand() < 2")).contains("not deterministic");
    assertThat(run("TABLE @")).containsExactly("[a , 1, 7, [4, 3]]");
  }

  @Test
  void aViewTakesTheSameValuesAsItsTable() {
    export("t", sql("SELECT 1 AS k, 2 AS v, struct(3 AS a, 4 AS b) AS s"), "key=k");
    run("UPDATE massmap_t SET v = NULL, s = struct(6 AS b, 5 AS a)");
    assertThatThrownBy(() -> run("UPDATE massmap_t SET v = '7'"))
        .hasMessageContaining("CANNOT_SAFELY_CAST");
    assertThat(run("TABLE @")).containsExactly("[1, NULL, [5, 6]]");
  }

  @Test
  void aViewThatHidesRowsIsRefusedAndOneThatHidesColumnsKeepsThem() throws IOException {
    run(
        "CREATE TABLE @ PARTITIONED BY (p) OPTIONS (key 'k') AS SELECT 1 AS k, id AS p, 0 AS v, 'kept' AS h FROM range(2)");
    run("CREATE OR REPLACE TEMPORARY VIEW some_rows AS SELECT * FROM @ WHERE p = 0");
    assertThat(refused("DELETE FROM some_rows")).contains("name the table");
    run("CREATE OR REPLACE TEMPORARY VIEW all_rows AS SELECT * FROM @");
    run("DELETE FROM all_rows WHERE p + v = 1");
    run(
        "CREATE OR REPLACE TEMPORARY VIEW some_columns (k INT, v INT) USING massmap OPTIONS (path '"
            + path("t")
            + "')");
    run(
        "MERGE INTO some_columns t USING (SELECT 1 AS k, 5 AS v) s ON t.k = s.k WHEN MATCHED THEN UPDATE SET *");
    assertThat(run("TABLE @")).containsExactly("[1, 0, 5, kept]");
  }

  /** A statement that has chosen the version to read, and has not run. */
  private LogicalPlan planned(String statement) {
    return SPARK
        .sessionState()
        .executePlan(
            Catalyst.parse(SPARK, statement.replace("@", name())), CommandExecutionMode.SKIP())
        .analyzed();
  }
}
