package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Spark4SqlTest extends SparkSuite {
  private List<String> run(String statement) {
    return Rows.of(SPARK.sql(statement.replace("@", path("t"))));
  }

  @Test
  void procedures() {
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
    assertThat(refusal(() -> run("CALL massmap.compcat('@')"))).contains("did you mean 'compact'");
  }

  @Test
  void namedTables() {
    try {
      run(
          "CREATE TABLE named (k INT, p STRING, v INT) USING massmap PARTITIONED BY (p) OPTIONS (key 'k') LOCATION '@'");
      assertThat(run("SELECT * FROM named")).isEmpty();
      run("INSERT INTO named (k, p, v) VALUES (1, 'a', 1), (2, 'a', 1), (1, 'b', 1)");
      run("DELETE FROM named WHERE k = 2");
      set("spark.sql.sources.partitionOverwriteMode", "dynamic");
      run("INSERT OVERWRITE named (k, p, v) VALUES (3, 'b', 3)");
      assertThat(run("SELECT k, p, v FROM named")).containsExactly("[1, a, 1]", "[3, b, 3]");

      run("CREATE TABLE again USING massmap LOCATION '@'");
      assertThat(run("SELECT k, p, v FROM again")).containsExactly("[1, a, 1]", "[3, b, 3]");
      run(
          "CREATE TABLE copied USING massmap OPTIONS (key 'k') LOCATION '@2' AS SELECT k, v FROM again");
      assertThat(run("EXPLAIN SELECT * FROM range(5) JOIN copied ON id = k").toString())
          .contains(Plan.LOOKUP_JOIN);
    } finally {
      Stream.of("named", "again", "copied").forEach(name -> run("DROP TABLE IF EXISTS " + name));
    }
  }

  @Test
  void aNamedTableKeepsWhatItDeclares() {
    try {
      run(
          "CREATE TABLE named (k CHAR(2), v INT NOT NULL, d INT DEFAULT 7) USING massmap OPTIONS (key 'k') LOCATION '@'");
      assertThatThrownBy(() -> run("INSERT INTO named VALUES ('a', NULL, 0)"))
          .hasStackTraceContaining("non-nullable");
      run("INSERT INTO named VALUES ('a', 1, 1), ('b', 1, 1), ('c', 1, 1)");
      assertThatThrownBy(
              () -> writer(sql("SELECT 'a' AS k, int(NULL) AS v")).mode("append").save(path("t")))
          .hasStackTraceContaining("non-nullable");
      SPARK.catalog().cacheTable("named");
      writer(sql("SELECT 'a' AS k, 2 AS v")).mode("append").save(path("t"));
      run("DELETE FROM named WHERE k = 'b'");
      Dataset<Row> keys = sql("SELECT 'c', 1, 1");
      assertThat(refusal(() -> keys.write().option("operation", "delete").insertInto("named")))
          .contains("drops the options 'operation'");
      writer(keys, "operation=delete").insertInto("named");
      assertThat(run("TABLE named")).containsExactly("[a , 2, 7]");
      run("ALTER TABLE named ALTER COLUMN v DROP NOT NULL");
      run("INSERT INTO named VALUES ('a', NULL, 0)");
      assertThat(run("TABLE named")).containsExactly("[a , NULL, 0]");
    } finally {
      run("DROP TABLE IF EXISTS named");
    }
  }

  @Test
  void aNestedNotNullCanBeDropped() {
    try {
      run(
          "CREATE TABLE named (k INT, s STRUCT<a: INT NOT NULL, b: INT NOT NULL>) USING massmap OPTIONS (key 'k') LOCATION '@'");
      run("INSERT INTO named VALUES (1, (1, 1))");
      run("ALTER TABLE named ALTER COLUMN s.a DROP NOT NULL");
      run("INSERT INTO named VALUES (1, (int(NULL), 2))");
      assertThatThrownBy(() -> run("INSERT INTO named VALUES (1, (3, int(NULL)))"))
          .hasStackTraceContaining("non-nullable");
      assertThat(run("SELECT s.* FROM named")).containsExactly("[NULL, 2]");
    } finally {
      run("DROP TABLE IF EXISTS named");
    }
  }

  @Test
  void aCharKeyThatIsStoredAsAStringIsStillOneKey() {
    writer(
            sql("VALUES ('a', 1, 'x'), ('b', 1, 'x'), ('a', 1, 'y'), ('a', 1, 'z')")
                .toDF("k", "v", "p"),
            "key=k",
            "partitionBy=p")
        .save(path("t"));
    try {
      run(
          "CREATE TABLE named (k CHAR(2), v INT, p CHAR(2)) USING massmap PARTITIONED BY (p) LOCATION '@'");
      run("INSERT INTO named VALUES ('a', 2, 'x'), ('c', 2, 'x')");
      run("INSERT INTO named WITH (operation = 'delete') VALUES ('b', 'x'), ('c', 'x')");
      run("INSERT OVERWRITE named PARTITION (p = 'y') VALUES ('d', 3)");
      set("spark.sql.sources.partitionOverwriteMode", "dynamic");
      run("INSERT OVERWRITE named VALUES ('e', 4, 'z')");
      assertThat(run("TABLE named")).containsExactly("[a , 2, x ]", "[d , 3, y ]", "[e , 4, z ]");

      assertThat(refusal(() -> run("DELETE FROM named WHERE k = 'a'")))
          .contains("stored as STRING", "its own rows");
      writer(SPARK.table("named"), "partitionOverwriteMode=static")
          .mode("overwrite")
          .save(path("t"));
      assertThat(refusal(() -> run("DELETE FROM named WHERE k IN ('a', 'toolong')")))
          .contains("longer than the column");
      run("DELETE FROM named WHERE k = 'a'");
      assertThat(run("SELECT k FROM named")).containsExactly("[d ]", "[e ]");
    } finally {
      run("DROP TABLE IF EXISTS named");
    }
  }

  @ParameterizedTest
  @CsvSource({"t/_massmap, true", "t/_massmap, false", "t, true"})
  void aNamedTableWhoseManifestsAreGoneIsAnError(String gone, boolean isWrittenByName)
      throws IOException {
    try {
      run(
          "CREATE TABLE named (k INT, p INT) USING massmap PARTITIONED BY (p) OPTIONS (key 'k') LOCATION '@'");
      if (isWrittenByName) {
        run("INSERT INTO named VALUES (1, 1)");
      } else {
        writer(sql("SELECT 1 AS k, 1 AS p"), "key=k", "partitionBy=p").save(path("t"));
      }
      Files.move(folder.resolve(gone), folder.resolve("elsewhere"));
      for (String statement :
          List.of(
              "TABLE named",
              "SELECT count(*) FROM named",
              "SELECT * FROM range(2) JOIN named ON id = k",
              "INSERT INTO named VALUES (2, 2)",
              "DELETE FROM named WHERE k = 1")) {
        assertThat(messageOf(DamagedFileException.class, () -> run(statement)))
            .contains("no manifest", "INSERT OVERWRITE");
      }
      run("INSERT OVERWRITE named VALUES (3, 3)");
      assertThat(run("TABLE named")).containsExactly("[3, 3]");
    } finally {
      run("DROP TABLE IF EXISTS named");
    }
  }

  @Test
  void sparksCatalogNeverDropsOrMixesInATablesRows() {
    try {
      run("CREATE DATABASE d LOCATION '@'");
      run("CREATE TABLE d.t USING massmap OPTIONS (key 'k') AS SELECT 1 AS k, 'kept' AS v");
      for (String rest :
          List.of(
              "(k INT) USING massmap",
              "USING massmap AS SELECT * FROM d.t",
              "USING odht AS SELECT 1 AS key, 2 AS value")) {
        assertThat(refusal(() -> run("CREATE OR REPLACE TABLE d.t " + rest)))
            .contains("would first drop it");
      }
      assertThat(refusal(() -> writer(range(1, "id")).mode("overwrite").saveAsTable("d.t")))
          .contains("insertInto");
      assertThat(refusal(() -> SPARK.table("d.t").write().mode("overwrite").saveAsTable("d.t")))
          .contains("insertInto");
      String onto = "USING massmap OPTIONS (key 'k') LOCATION '@/t' AS SELECT 1 AS k, 'new' AS v";
      assertThat(refusal(() -> run("CREATE TABLE d.other " + onto))).contains("holds data");
      run("CREATE TABLE IF NOT EXISTS d.t " + onto);
      assertThat(run("SELECT * FROM d.t")).containsExactly("[1, kept]");

      range(1, "2 AS k", "'new' AS v").write().mode("overwrite").insertInto("d.t");
      assertThat(run("SELECT * FROM d.t")).containsExactly("[2, new]");
      assertThat(run("SELECT * FROM massmap.`@/t` VERSION AS OF 1")).containsExactly("[1, kept]");
    } finally {
      run("DROP DATABASE IF EXISTS d CASCADE");
    }
  }

  @Test
  void aTableOfAnotherFormatIsNeverDroppedToMakeRoom() {
    try {
      run("CREATE DATABASE d LOCATION '@'");
      run("CREATE TABLE d.p USING parquet PARTITIONED BY (v) AS SELECT 1 AS k, 'kept' AS v");
      for (String format : List.of("massmap OPTIONS (key 'k')", "`mmap-vector`")) {
        assertThat(refusal(() -> run("REPLACE TABLE d.p USING " + format + " AS TABLE d.p")))
            .contains("another name");
      }
      assertThat(run("TABLE d.p")).containsExactly("[1, kept]");
      range(1, "2 AS k").write().mode("overwrite").saveAsTable("d.p");
      assertThat(run("TABLE d.p")).containsExactly("[2]");
    } finally {
      run("DROP DATABASE IF EXISTS d CASCADE");
    }
  }

  @Test
  void savedFilesCanBeNamedAgainAndAgain() {
    try {
      assertThat(refusal(() -> run("CREATE TABLE v USING `mmap-vector` AS SELECT 1 AS value")))
          .contains("only save(path)");
      range(1, "7 AS n").write().format("mmap-vector").option("value", "n").save(path("t"));
      run("CREATE OR REPLACE TABLE v USING `mmap-vector` LOCATION '@'");
      run("CREATE OR REPLACE TABLE v USING `mmap-vector` LOCATION '@'");
      assertThat(run("TABLE v")).containsExactly("[0, 7]");
    } finally {
      run("DROP TABLE IF EXISTS v");
    }
  }

  @Test
  void aNamedTableIsAlteredOnlyToFollowItsFiles() {
    try {
      run("CREATE TABLE t USING massmap OPTIONS (key 'k') LOCATION '@' AS SELECT 1 AS k, 2 AS v");
      for (String change :
          List.of(
              "ADD COLUMN z INT",
              "DROP COLUMN v",
              "RENAME COLUMN v TO w",
              "ALTER COLUMN v TYPE BIGINT")) {
        assertThat(refusal(() -> run("ALTER TABLE t " + change))).contains("first rewrite them");
      }
      assertThat(refusal(() -> run("ALTER TABLE t SET TBLPROPERTIES ('team' = 'x')")))
          .contains("option 'team'");
      run("ALTER TABLE t SET TBLPROPERTIES ('my.team' = 'x')");
      run("ALTER TABLE t ALTER COLUMN v COMMENT 'a value'");

      run("CREATE OR REPLACE TABLE massmap.`@` OPTIONS (key 'k') AS SELECT *, 3 AS z FROM t");
      run("ALTER TABLE t ADD COLUMN z INT");
      assertThat(run("SELECT * FROM t")).containsExactly("[1, 2, 3]");
    } finally {
      run("DROP TABLE IF EXISTS t");
    }
  }
}
