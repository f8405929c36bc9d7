package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.spark.internal.shim.Scala;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.python.PythonEvalType;
import org.apache.spark.api.python.SimplePythonFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.execution.python.UserDefinedPythonFunction;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Queries that are lookups only once they have been restated. */
class LookupRewritesTest extends SparkSuite {
  @BeforeEach
  void createTables() {
    table(
        "t",
        range(
            200,
            "id AS k",
            "int(id % 7) AS n",
            "IF(id % 5 = 0, NULL, id / 4) AS v",
            "CAST(id / 3 AS decimal(9,2)) AS d"),
        "key=k",
        "parts=2");
    parquet(
        "p", range(300, "id", "IF(id % 9 = 0, NULL, id % 120 * 2) AS x", "string(id % 3) AS y"));
  }

  private static void assertNoScan(int lookups, String query) {
    assertThat(assertAsSpark(lookups, query).named("BatchScan")).as(query).isEmpty();
  }

  private static void assertLeftToSpark(String reason, String query) {
    assertThat(sql("EXPLAIN " + query).first().getString(0)).contains("no lookup join: " + reason);
    assertAsSpark(0, query);
  }

  @Test
  void theTableIsFilteredByASubquery() {
    assertNoScan(1, "SELECT * FROM #t WHERE k IN (SELECT x FROM p)");
    assertNoScan(
        1,
        "SELECT v FROM #t WHERE n > 2 AND k IN (SELECT int(x) + 1 FROM p) AND k NOT IN (SELECT id FROM range(50))");
    assertNoScan(
        1, "SELECT * FROM #t WHERE EXISTS (SELECT * FROM p WHERE x = k AND y = string(n))");
    assertNoScan(
        1, "SELECT * FROM #t WHERE n IN (SELECT int(y) FROM p) AND k IN (SELECT x FROM p)");
    assertNoScan(1, "SELECT * FROM #t WHERE k = (SELECT max(x) - 100 FROM p)");
    assertNoScan(1, "SELECT * FROM #t WHERE k = (SELECT x FROM p WHERE id < 0)");
    assertNoScan(1, "SELECT * FROM p JOIN #t ON x = k WHERE k = (SELECT min(x) FROM p)");
    assertLeftToSpark(
        "a LEFT SEMI join",
        "SELECT * FROM #t WHERE EXISTS (SELECT * FROM p WHERE x = k AND id > n)");
    assertThatThrownBy(sql("SELECT * FROM #t WHERE k = (SELECT x FROM p)")::collect)
        .hasMessageContaining("SCALAR_SUBQUERY_TOO_MANY_ROWS");
  }

  @Test
  void tuples() {
    table("c", range(400, "id % 200 AS a", "string(id % 3) AS b", "id AS w"), "key=a,b", "parts=2");
    String many =
        IntStream.range(0, 40)
            .mapToObj(i -> "(%dL, '%d')".formatted(i % 30, i % 3))
            .collect(Collectors.joining(", "));

    assertNoScan(1, "SELECT * FROM #c WHERE (a, b) IN (SELECT x, y FROM p)");
    assertNoScan(1, "SELECT * FROM p WHERE (x, y) IN (SELECT a, b FROM #c)");
    assertNoScan(
        1,
        "SELECT * FROM #c WHERE (a, b) IN ((1L, '1'), (2L, '0'), (1L, '1'), (3L, string(NULL)))");
    assertNoScan(1, "SELECT w FROM #c WHERE (a, b) IN (" + many + ") AND w > 3");
    assertNoScan(1, "SELECT * FROM #c WHERE (b, a) = ('1' AS b, 4L AS a)");
    assertNoScan(
        1,
        "SELECT * FROM p JOIN #c ON " + (IS_SPARK_4 ? "(x, y)" : "(x AS a, y AS b)") + " = (a, b)");
    assertNoScan(1, "SELECT * FROM p LEFT JOIN #c ON (b, a) = (y AS b, int(x) AS a)");
    assertNoScan(
        1,
        "SELECT * FROM p JOIN #t ON (x AS k, string(IF(id % 2 = 0, NULL, x / 4)) AS v) = (k, string(v) AS v)");
  }

  @Test
  void aggregatesOfOneRow() {
    table("dup", range(100, "id % 40 AS k", "id AS v"), "key=k", "onDuplicate=keep");

    assertNoScan(1, "SELECT * FROM p WHERE x IN (SELECT DISTINCT k FROM #dup WHERE v > 50)");
    assertNoScan(1, "SELECT * FROM p JOIN (SELECT DISTINCT k, n FROM #t) ON x = k");
    assertNoScan(1, "SELECT id, (SELECT count(*) FROM #t WHERE k = x) FROM p");
    assertNoScan(1, "SELECT * FROM p WHERE id > (SELECT max(v) FROM #t WHERE k = x AND n > 1)");
    assertNoScan(
        1,
        "SELECT * FROM p LEFT JOIN (SELECT k, sum(d), avg(v), count(v), first(v), min(d), sum(-0.0d * n), stddev(v) FROM #t GROUP BY k) ON x = k");
    assertLeftToSpark(
        "Aggregate is between", "SELECT id, (SELECT max(v) FROM #dup WHERE k = x) FROM p");
    assertLeftToSpark(
        "Aggregate is between", "SELECT * FROM p JOIN (SELECT DISTINCT k FROM #dup) ON x = k");
    assertLeftToSpark(
        "the aggregate collect_list",
        "SELECT id, (SELECT collect_list(v) FROM #t WHERE k = x) FROM p");
    if (IS_SPARK_4) {
      assertNoScan(1, "SELECT id, (SELECT v FROM #t WHERE k = x) FROM p");
      assertThatThrownBy(sql("SELECT (SELECT v FROM #dup WHERE k = x) FROM p")::collect)
          .hasMessageContaining("SCALAR_SUBQUERY_TOO_MANY_ROWS");
    }
  }

  @Test
  void aLeftJoinWithGivesNullForAMiss() {
    Function<String, Dataset<Row>> pairs =
        view -> {
          Dataset<Row> probe = SPARK.table("p");
          Dataset<Row> table = SPARK.table(view);
          return probe.joinWith(table, probe.col("x").equalTo(table.col("k")), "left").toDF();
        };
    Dataset<Row> joined = pairs.apply("massmap_t");

    Rows.assertSame("joinWith", joined, pairs.apply("reference_t"));
    assertThat(Plan.of(joined).named(Plan.LOOKUP_JOIN)).hasSize(1);
  }

  @Test
  void aTableThatIsFirstJoinedToAnother() {
    parquet("r", range(12, "IF(id = 11, NULL, int(id % 5)) AS rn", "id AS name"));
    table("u", range(5, "int(id) AS un", "id AS label"), "key=un");

    assertNoScan(1, "SELECT * FROM #t JOIN r ON n = rn JOIN p ON x = k AND id > name");
    assertNoScan(2, "SELECT label, y FROM #t JOIN #u ON n = un JOIN p ON x = k");
    assertNoScan(
        2,
        "SELECT * FROM p JOIN (SELECT k AS j, v + name AS s FROM r JOIN #t ON n = rn LEFT JOIN #u ON un = name) ON x = j");
    assertNoScan(1, "SELECT * FROM p LEFT JOIN (#t LEFT JOIN r ON n = rn) ON x = k");
    assertNoScan(1, "SELECT * FROM p JOIN #t ON x = k WHERE n IN (SELECT rn FROM r)");
    // In each of these, a row of p would gain or lose a match.
    assertAsSpark(0, "SELECT * FROM p LEFT JOIN (#t JOIN r ON n = rn) ON x = k");
    assertAsSpark(0, "SELECT * FROM p LEFT JOIN (#t LEFT JOIN r ON n <=> rn) ON x = k");
    assertAsSpark(0, "SELECT * FROM p LEFT JOIN (#t LEFT JOIN r ON n = rn) ON x = k AND name > id");
    assertAsSpark(
        0,
        "SELECT * FROM p LEFT JOIN (SELECT k, coalesce(name, 0) FROM #t LEFT JOIN r ON n = rn) ON x = k");
  }

  @Test
  void aJoinOnAPartitionColumnKeepsItsOrderSoThatSparkCanPrune() {
    range(30, "id", "id % 3 AS day").write().partitionBy("day").parquet(path("days"));
    SPARK.read().parquet(path("days")).createOrReplaceTempView("days");
    parquet("r", range(7, "int(id) AS rn", "id AS name"));

    assertAsSpark(0, "SELECT * FROM #t JOIN r ON n = rn JOIN days ON day = k WHERE name = 1");
    assertAsSpark(1, "SELECT * FROM #t JOIN r ON n = rn JOIN days ON id = k WHERE name = 1");
  }

  @Test
  void aConditionThatCanFailStaysBehindWhatGuardsIt() {
    set("spark.sql.ansi.enabled", true);
    parquet("r", range(3, "int(id) + 1 AS rn"));

    assertAsSpark(0, "SELECT * FROM #t JOIN r ON n = rn JOIN p ON x = k WHERE id / n > 1");
    assertAsSpark(0, "SELECT * FROM #t JOIN r ON n = rn JOIN p ON x = k WHERE id / n > rn");
    assertNoScan(1, "SELECT * FROM #t JOIN r ON n = rn JOIN p ON x + 1 = k");
  }

  /** Only the plan, since running it takes Python. */
  @Test
  void aPythonFilterRunsAboveAnInnerJoin() throws ReflectiveOperationException {
    SimplePythonFunction function =
        new SimplePythonFunction(
            Scala.seq(List.of()),
            new HashMap<>(),
            new ArrayList<>(),
            "python3",
            "3",
            new ArrayList<>(),
            null);
    // Later Sparks add parameters, which are lists.
    Constructor<?> constructor = UserDefinedPythonFunction.class.getConstructors()[0];
    Object[] arguments = {
      "snake",
      function,
      DataTypes.BooleanType,
      PythonEvalType.SQL_BATCHED_UDF(),
      true,
      List.of(),
      List.of()
    };
    SPARK
        .sessionState()
        .udfRegistration()
        .registerPython(
            "snake",
            (UserDefinedPythonFunction)
                constructor.newInstance(Arrays.copyOf(arguments, constructor.getParameterCount())));
    Function<String, Plan> plan = join -> Plan.of(sql("SELECT * FROM " + join));

    Plan inner = plan.apply("p JOIN #t ON x = k WHERE snake(v)");
    assertThat(new Plan(inner.named("BatchEvalPython").get(0)).named(Plan.LOOKUP_JOIN)).hasSize(1);
    set("spark.sql.ansi.enabled", true);
    assertThat(
            plan.apply("p JOIN #t ON x = k WHERE snake(v) AND id / n > 1")
                .lookup()
                .root()
                .simpleString(100))
        .doesNotContain(" / ");
    assertThat(
            Plan.of(sql("SELECT input_file_name() FROM p JOIN #t ON x = k WHERE snake(v)"))
                .named(Plan.LOOKUP_JOIN))
        .isEmpty();
    assertThat(plan.apply("p LEFT JOIN (SELECT * FROM #t WHERE snake(v)) ON x = k").toString())
        .contains("no lookup join: BatchEvalPython is between");
    assertThat(
            plan.apply("range(1000000) JOIN #t ON id = k WHERE snake(v)").named(Plan.LOOKUP_JOIN))
        .isEmpty();
  }

  @Test
  void aUnionOrACacheIsGivenAsTheReason() {
    assertLeftToSpark(
        "Union is between",
        "SELECT * FROM p JOIN (SELECT k FROM #t UNION ALL SELECT id FROM range(3)) ON x = k");
    Dataset<Row> cached = SPARK.table("massmap_t").cache();
    try {
      assertLeftToSpark("a cache is between", "SELECT * FROM p JOIN #t ON x = k");
    } finally {
      cached.unpersist();
    }
  }
}
