package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.format.DamagedFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables in Spark's own catalog. In a statement, {@code @} stands for a path. */
class NamedTablesTest extends SparkSuite {
  private List<String> run(String statement) {
    return Rows.of(SPARK.sql(statement.replace("@", path("t"))));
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
      writer(keys, "operation=delete").insertInto(IS_SPARK_4 ? "named" : "massmap.default.named");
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
      MassMapTable.forName(SPARK, "named")
          .delete(sql("VALUES ('b', 'x'), ('c', 'x')").toDF("k", "p"));
      run("INSERT OVERWRITE named PARTITION (p = 'y') VALUES ('d', 3)");
      set("spark.sql.sources.partitionOverwriteMode", "dynamic");
      run("INSERT OVERWRITE named VALUES ('e', 4, 'z')");
      assertThat(run("TABLE named")).containsExactly("[a , 2, x ]", "[d , 3, y ]", "[e , 4, z ]");

      assertThat(refusal(() -> run("DELETE FROM named WHERE k = 'a'")))
          .contains("stored as STRING", "its own rows");
      writer(SPARK.table("named"), "partitionOverwriteMode=static")
          .mode("overwrite")
          .save(path("t"));
      run("DELETE FROM named WHERE k IN ('a', 'toolong')");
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
          List.of("(k INT) USING odht", "USING odht AS SELECT 1 AS key, 2 AS value")) {
        assertThat(refusal(() -> run("CREATE OR REPLACE TABLE d.t " + rest)))
            .contains("would first drop it");
      }

      assertThat(refusal(() -> SPARK.table("d.t").write().mode("overwrite").saveAsTable("d.t")))
          .contains("massmap.d.t");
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
  void aCopyTakesTheOptionsOfItsName() {
    try {
      run(
          "CREATE TABLE copy (p INT, k INT) USING massmap PARTITIONED BY (p) OPTIONS (key 'k') LOCATION '@'");
      run("ALTER TABLE copy ADD COLUMN d INT DEFAULT 4");
      sql("SELECT 1 AS k, 2 AS p, 3 AS more").createOrReplaceTempView("origin");
      MassMapTable.forName(SPARK, "copy").follow("origin", Map.of());
      assertThat(run("SHOW PARTITIONS copy")).containsExactly("[p=2]");
      assertThat(run("SELECT more FROM copy")).containsExactly("[3]");
      assertThat(run("SELECT * FROM copy VERSION AS OF 1")).containsExactly("[1, 2, 3]");
    } finally {
      run("DROP TABLE IF EXISTS copy");
    }
  }

  @Test
  void aNameFollowsItsFiles() {
    try {
      run("CREATE TABLE t USING massmap OPTIONS (key 'k') LOCATION '@' AS SELECT 1 AS k, 2 AS v");
      run("CREATE TABLE some (k INT) USING massmap LOCATION '@'");
      run("CREATE OR REPLACE TABLE massmap.`@` OPTIONS (key 'k') AS SELECT *, 3 AS z FROM t");
      run("UPDATE some SET k = k");
      assertThat(run("TABLE t")).containsExactly("[1, 2, 3]");
      run("ALTER TABLE t ADD COLUMN z INT");
      assertThat(run("TABLE some")).containsExactly("[1]");

      run("CREATE OR REPLACE TABLE massmap.`@` OPTIONS (key 'z') AS SELECT k, z, 4 AS y FROM t");
      run("ALTER TABLE t DROP COLUMN v");
      run("ALTER TABLE t ADD COLUMN y INT");
      run("ALTER TABLE massmap.`@` RENAME COLUMN k TO j");
      run("INSERT INTO t VALUES (5, 3, 6)");
      assertThat(run("SELECT j, z, y FROM t")).containsExactly("[5, 3, 6]");
      assertThat(refusal(() -> run("CREATE TABLE wrong (x INT) USING massmap LOCATION '@'")))
          .contains("lacks 'x'");
    } finally {
      run("DROP TABLE IF EXISTS t");
      run("DROP TABLE IF EXISTS some");
    }
  }
}
