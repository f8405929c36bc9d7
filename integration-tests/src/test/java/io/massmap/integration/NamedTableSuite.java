package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.spark.MassMapTable;
import io.massmap.spark.internal.shim.Scala;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.command.AlterTableSetPropertiesCommand;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Option;

/**
 * What a named table does beside any catalog, by its plain name and through the catalog {@code
 * massmap}.
 */
abstract class NamedTableSuite extends NeighbourSuite {
  private static final String HISTORY = "SELECT version, operation FROM %s.history";

  @ParameterizedTest
  @ValueSource(strings = {"d.t", "massmap.d.t"})
  void everyStatementIsAVersion(String name) {
    run(
        "CREATE TABLE %s (k INT, v STRING, p INT) USING massmap PARTITIONED BY (p) OPTIONS (key 'k')"
            .formatted(name));
    assertThat(run("TABLE " + name)).isEmpty();
    run(
        "MERGE INTO %s t USING (SELECT int(id) AS k, 'a' AS v, 0 AS p FROM range(3)) s ON t.k = s.k WHEN NOT MATCHED THEN INSERT *"
            .formatted(name));
    run("UPDATE %s SET v = 'b', p = 1 WHERE k = 1".formatted(name));
    run("DELETE FROM %s WHERE v = 'a' AND k > 1".formatted(name));
    run("ALTER TABLE %s ADD COLUMN n INT".formatted(name));
    run("INSERT INTO %s (k, p, n) VALUES (5, 1, 6)".formatted(name));
    run("ALTER TABLE %s RENAME COLUMN v TO w".formatted(name));
    run("ALTER TABLE %s ALTER COLUMN n TYPE BIGINT".formatted(name));
    String join =
        "SELECT k, w, p, n FROM range(9) JOIN %s ON k = id AND p = id %% 2".formatted(name);
    assertThat(run(join)).containsExactly("[0,a,0,null]", "[1,b,1,null]", "[5,null,1,6]");
    assertThat(run("EXPLAIN " + join).toString()).contains("MassMapLookupJoin");
    assertThat(run("SHOW PARTITIONS " + name)).containsExactly("[p=0]", "[p=1]");
    run("ALTER TABLE %s DROP COLUMN w".formatted(name));
    run("TRUNCATE TABLE " + name);

    assertThat(run(HISTORY.formatted(name)))
        .containsExactly(
            "[1,merge]",
            "[2,update]",
            "[3,delete]",
            "[4,alter]",
            "[5,append]",
            "[6,alter]",
            "[7,alter]",
            "[8,alter]",
            "[9,delete]");
    assertThat(
            run(
                "WITH old AS (SELECT * FROM %s VERSION AS OF 1) SELECT k, v FROM old WHERE k IN (SELECT k FROM %<s VERSION AS OF 3)"
                    .formatted(name)))
        .containsExactly("[0,a]", "[1,a]");
    assertThat(
            spark
                .read()
                .option("versionAsOf", 1)
                .table(isSpark4() ? name : "massmap.d.t")
                .columns())
        .containsExactly("k", "v", "p");
    MassMapTable.forName(spark, name).rollback(1);
    assertThat(run("SELECT v FROM " + name)).hasSize(3);
    assertThat(run("CALL massmap.tag('%s', 'x')".formatted(name))).containsExactly("[11]");
    run("DROP TABLE " + name);
    assertThat(folder.resolve("d/t")).doesNotExist();
  }

  @Test
  void aReplacementIsAtomicAndKeepsTheVersions() throws Exception {
    assertThatThrownBy(
            () ->
                run(
                    "CREATE TABLE d.t USING massmap OPTIONS (key 'k') AS SELECT 1 AS k FROM range(2)"))
        .hasMessageContaining("duplicate keys");
    assertThat(spark.catalog().tableExists("d.t")).isFalse();
    run(
        "CREATE TABLE d.t USING massmap PARTITIONED BY (p) OPTIONS (key 'k') AS SELECT 1 AS k, 2 AS p");
    assertThatThrownBy(
            () ->
                run(
                    "REPLACE TABLE d.t USING massmap OPTIONS (key 'x') AS SELECT 1 AS x FROM range(2)"))
        .hasMessageContaining("duplicate keys");
    run(
        "CREATE OR REPLACE TABLE d.t USING massmap OPTIONS (key 'x') AS SELECT k + p AS x FROM d.t");
    assertThat(run("TABLE d.t")).containsExactly("[3]");

    spark
        .sql("SELECT 4 AS y")
        .writeTo("d.t")
        .using("massmap")
        .tableProperty("key", "y")
        .createOrReplace();
    spark
        .sql("SELECT 5 AS y, 6 AS z")
        .write()
        .format("massmap")
        .option("mergeSchema", true)
        .mode("append")
        .saveAsTable("d.t");
    assertThat(run("TABLE d.t")).containsExactly("[4,null]", "[5,6]");
    spark
        .sql("SELECT 4 AS y")
        .writeTo(isSpark4() ? "d.t" : "massmap.d.t")
        .option("operation", "delete")
        .append();
    assertThat(run("TABLE d.t")).containsExactly("[5,6]");
    spark
        .sql("SELECT 7 AS y")
        .write()
        .format("massmap")
        .mode("overwrite")
        .saveAsTable(isSpark4() ? "d.t" : "massmap.d.t");
    assertThat(run("TABLE d.t")).containsExactly("[7]");
    assertThat(run("SELECT * FROM d.t VERSION AS OF 1")).containsExactly("[1,2]");
  }

  @Test
  void nothingButDropDestroysVersions() {
    spark.sql("SELECT 1 AS k").write().format("massmap").option("key", "k").saveAsTable("d.t");
    for (String format : otherFormats()) {
      assertThatThrownBy(
              () -> spark.range(1).write().format(format).mode("overwrite").saveAsTable("d.t"))
          .hasMessageContaining("DROP TABLE");
      assertThatThrownBy(() -> spark.range(1).writeTo("d.t").using(format).createOrReplace())
          .hasMessageFindingMatch("DROP TABLE|does not support REPLACE");
      assertThatThrownBy(() -> run("CREATE OR REPLACE TABLE d.t (k INT) USING " + format))
          .hasMessageFindingMatch("DROP TABLE|does not support REPLACE");
    }
    assertThat(run("TABLE d.t")).containsExactly("[1]");
    assertThat(run(HISTORY.formatted("d.t"))).hasSize(1);
  }

  @Test
  void describeAndShowTellTheTruth() {
    run(
        "CREATE TABLE d.t USING massmap COMMENT 'people' LOCATION '@/t' TBLPROPERTIES (key = 'k', team = 'a') AS SELECT 1 AS k, 'a' AS v");
    run("CREATE TABLE d.other (k INT) USING parquet");
    run("ALTER TABLE massmap.`@/t` ADD COLUMN n INT COMMENT 'new'");
    run("ALTER TABLE d.t SET TBLPROPERTIES (team = 'b')");
    assertThat(run("DESCRIBE d.t"))
        .containsExactly("[k,int,null]", "[n,int,new]", "[v,string,null]");
    assertThat(run("DESCRIBE EXTENDED d.t").toString())
        .contains(
            "[Provider,massmap,]",
            "[Type,EXTERNAL,]",
            "[Comment,people,]",
            folder + "/t,]",
            "key=k");
    assertThat(run("SHOW TBLPROPERTIES d.t")).contains("[team,b]", "[key,k]");
    assertThat(run("SHOW COLUMNS IN d.t")).containsExactly("[k]", "[n]", "[v]");
    assertThat(run("SHOW TABLES IN massmap.d")).containsExactly("[d,t,false]");

    String create = spark.sql("SHOW CREATE TABLE d.t").head().getString(0);
    run("ALTER TABLE d.t RENAME TO d.u");
    run(create);
    run("USE massmap.d");
    assertThat(run("TABLE t UNION ALL TABLE u")).containsExactly("[1,a,null]", "[1,a,null]");
    assertThatThrownBy(() -> run("DROP TABLE other")).hasMessageContaining("not a massmap table");
  }

  @Test
  void thePropertiesOfOtherToolsBlockNothing() {
    run("CREATE TABLE d.t USING massmap OPTIONS (key 'k') AS SELECT 1 AS k");
    spark
        .sessionState()
        .executePlan(
            new AlterTableSetPropertiesCommand(
                new TableIdentifier("t", Option.apply("d")),
                Scala.immutableMap(
                    Map.of(
                        "last_modified_by",
                        "hive",
                        "label",
                        "gold",
                        "tag",
                        "pii",
                        "layout",
                        "wide",
                        "spark.massmap.x",
                        "y")),
                false),
            CommandExecutionMode.ALL())
        .assertCommandExecuted();
    run("INSERT INTO d.t VALUES (2)");
    assertThat(run("TABLE d.t")).containsExactly("[1]", "[2]");
  }

  @Test
  void aStreamWritesAndMergesByName() throws Exception {
    spark.range(2).write().parquet(folder + "/input");
    Dataset<Row> stream = spark.readStream().schema("id BIGINT").parquet(folder + "/input");
    run("CREATE TABLE d.declared (id BIGINT, n INT) USING massmap OPTIONS (key 'id')");
    started(stream, "a").format("massmap").toTable("d.declared").awaitTermination();
    started(stream, "b")
        .format("massmap")
        .option("key", "id")
        .toTable("d.fresh")
        .awaitTermination();
    started(stream, "c")
        .foreachBatch(
            (VoidFunction2<Dataset<Row>, Long>)
                (batch, number) -> {
                  batch.createOrReplaceTempView("batch");
                  for (int round = 0; round < 2; round++) {
                    batch
                        .sparkSession()
                        .sql(
                            "MERGE INTO d.declared t USING batch s ON t.id = s.id WHEN MATCHED THEN UPDATE SET n = coalesce(n, 0) + 1");
                  }
                })
        .start()
        .awaitTermination();
    assertThat(run("SELECT * FROM d.declared JOIN d.fresh USING (id)"))
        .containsExactly("[0,2]", "[1,2]");
  }

  List<String> otherFormats() {
    return List.of("parquet");
  }

  private DataStreamWriter<Row> started(Dataset<Row> stream, String checkpoint) {
    return stream
        .writeStream()
        .trigger(Trigger.AvailableNow())
        .option("checkpointLocation", folder.resolve(checkpoint).toString());
  }
}
