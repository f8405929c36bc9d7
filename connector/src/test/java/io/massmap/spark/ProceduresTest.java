package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class ProceduresTest extends SparkSuite {
  private List<String> run(String statement) {
    return Rows.of(SPARK.sql(statement.replace("@", path("t"))));
  }

  @Test
  void eachProcedureRuns() {
    run("CREATE TABLE massmap.`@` USING massmap OPTIONS (key 'k') AS SELECT 1 AS k, 'a' AS v");
    run("INSERT INTO massmap.`@` VALUES (1, 'b')");
    assertThat(run("CALL massmap.compact('@')")).containsExactly("[3]");
    run("CALL massmap.system.tag(path => '@', name => 'merged')");
    assertThat(run("CALL massmap.rollback('@', 1)")).containsExactly("[5]");
    run("CALL massmap.clone('@', '@2', 'merged')");
    assertThat(run("CALL massmap.expire('@')")).containsExactly("[[], []]");
    assertThat(run("CALL massmap.expire('@', INTERVAL 0 HOURS, dry_run => true)").get(0))
        .startsWith("[[1, 2, 4], [");
    run("CALL massmap.drop_tag('@', 'merged')");
    assertThat(run("CALL massmap.expire('@', INTERVAL 0 DAYS, 2)").get(0))
        .startsWith("[[1, 2, 3, 4], [");
    assertThat(run("CALL massmap.verify('@')")).containsExactly("[true, NULL]");
    assertThat(run("SELECT * FROM massmap.`@` UNION ALL SELECT * FROM massmap.`@2`"))
        .containsExactly("[1, a]", "[1, b]");
    assertThat(
            run(
                "CALL massmap.follow(path => '@3', source => 'massmap.`@`', key => 'k', parts => 2)"))
        .containsExactly("[1, full, 7, 1, 0, this is the first read of the source]");
    assertThat(run("CALL massmap.sync('@3')")).containsExactly("[1, unchanged, 7, 0, 0, NULL]");
    assertThatThrownBy(() -> run("CALL massmap.compcat('@')"))
        .hasMessageContaining("did you mean 'compact'");
  }

  @Test
  void aCallMayHaveCommentsAndExpressionsAndRunsOnce() {
    export("t", range(3, "id"), "key=id");

    Dataset<Row> tagged =
        SPARK.sql(
            "-- nightly\n/* job */ call `massmap`.Tag('%s', name => concat('a', 1)) ;"
                .formatted(path("t")));

    assertThat(Rows.of(tagged.union(tagged))).containsExactly("[2]", "[2]");
    assertThat(MassMapTable.forPath(SPARK, path("t")).version()).isEqualTo(2);
    assertThat(run("SELECT count(*) FROM massmap.`@` VERSION AS OF 'a1'")).containsExactly("[3]");
  }

  @Test
  void wrongArgumentsChangeNothing() {
    export("t", range(3, "id"), "key=id");
    Map.of(
            "tag('@')", "name",
            "tag('@', nmae => 'a')", "nmae",
            "tag('@', 'a', name => 'b')", "name",
            "tag(path => '@', 'a')", "positional",
            "tag('@', 'a', 1, 2)", "parameters",
            "tag('@', path)", "path",
            "tag('@', NULL)", "it is null",
            "expire('@', 7)", "INTERVAL")
        .forEach(
            (call, cause) ->
                assertThatThrownBy(() -> run("CALL massmap." + call), call)
                    .message()
                    .containsIgnoringCase(cause)
                    .doesNotContain("Lambda"));

    assertThat(MassMapTable.forPath(SPARK, path("t")).version()).isEqualTo(1);
  }
}
