package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.api.LookupTable;
import io.massmap.format.internal.table.ManifestLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes of columns and properties. {@link ChangesModelTest} mixes them with changes of rows. */
class AlterTest extends StatementSuite {
  @ParameterizedTest
  @ValueSource(strings = {"key 'k'", "key 'k', layout 'massmap', fieldNames true", "range 'k'"})
  void oldFilesAreReadWithNewColumns(String options) throws IOException {
    run(
        "CREATE TABLE @ OPTIONS ("
            + options
            + ") AS SELECT 1 AS k, 'gone' AS a, -2Y AS i, 0.5F AS f, -1.5 AS d");
    List<Path> before = parts("t");
    for (String change :
        List.of(
            "DROP COLUMN a",
            "ADD COLUMN a STRING FIRST",
            "RENAME COLUMN i TO wide",
            "ALTER COLUMN wide TYPE BIGINT",
            "ALTER COLUMN f TYPE DOUBLE",
            "ALTER COLUMN d TYPE DECIMAL(30, 1)")) {
      run("ALTER TABLE @ " + change);
    }
    assertThat(parts("t")).isEqualTo(before);
    assertThat(newestManifest()).contains("\"formatVersion\" : 2", "\"earlierSchemas\" ]");
    run("INSERT INTO @ VALUES ('new', 2, 5000000000, 0.25, 1e20)");

    String both =
        "SELECT a, k, wide, string(f), d FROM @ UNION ALL SELECT a, k, wide, string(f), d FROM range(3) JOIN @ ON k = id";
    String old = "[NULL, 1, -2, 0.5, -1.5]";
    String fresh = "[new, 2, 5000000000, 0.25, 100000000000000000000.0]";
    assertThat(run(both)).containsExactly(old, old, fresh, fresh);
    assertThat(table().verify()).isEmpty();
    try (LookupTable library = LookupTable.open(folder.resolve("t"))) {
      assertThat(library.get(1).orElseThrow().toString())
          .isEqualTo("{\"a\":null,\"k\":1,\"wide\":-2,\"f\":0.5,\"d\":-1.5}");
    }
    table().compact();
    assertThat(run(both)).containsExactly(old, old, fresh, fresh);
    assertThat(run("SELECT a, typeof(i) FROM @ VERSION AS OF 1"))
        .containsExactly("[gone, tinyint]");
  }

  @Test
  void whatTheFilesDependOnIsRefusedWithTheWayOut() throws IOException {
    run(
        "CREATE TABLE @ PARTITIONED BY (p) OPTIONS (key 'k', onDuplicate 'latest', orderBy 'o') AS SELECT 1 AS k, 2 AS p, 3 AS o, struct(4 AS a) AS s");
    for (String change :
        List.of(
            "DROP COLUMN k",
            "RENAME COLUMN p TO q",
            "ALTER COLUMN k TYPE BIGINT",
            "DROP COLUMN o",
            "ALTER COLUMN o TYPE STRING",
            "ADD COLUMN s.b INT",
            "SET TBLPROPERTIES (key = 'o')")) {
      assertThat(refused("ALTER TABLE @ " + change)).as(change).contains("CREATE OR REPLACE TABLE");
    }
    assertThat(refused("ALTER TABLE @ ADD COLUMN n INT DEFAULT 1")).contains("fill it by UPDATE");

    run("ALTER TABLE @ RENAME COLUMN o TO rank");
    run("ALTER TABLE @ RENAME COLUMN s.a TO b");
    run("ALTER TABLE @ ALTER COLUMN s.b TYPE BIGINT");
    run("INSERT INTO @ VALUES (1, 2, 0, struct(0))");
    assertThat(run("SELECT rank, s.b FROM @")).containsExactly("[3, 4]");
  }

  @Test
  void propertiesAreKeptAndSettingsAreNot() throws IOException {
    run("CREATE TABLE @ COMMENT 'c' TBLPROPERTIES (key = 'k', fs.secret = 's') AS SELECT 1 AS k");
    assertThat(newestManifest())
        .contains(
            "\"comment\" : \"c\"", "\"formatVersion\" : " + (LAYOUT.equals("massmap") ? 1 : 2))
        .doesNotContain("secret");
    run("ALTER TABLE @ SET TBLPROPERTIES (team = 'a', gone = 'b', label = 'l')");
    run("ALTER TABLE @ UNSET TBLPROPERTIES (gone)");
    writer(sql("SELECT 2 AS k")).mode("append").save(path("t"));
    assertThat(run("SHOW TBLPROPERTIES @").toString())
        .contains("[team, a]", "[label, l]")
        .doesNotContain("gone");
    assertThat(newestManifest()).contains("\"formatVersion\" : 2");
  }

  @Test
  void mergeSchemaAddsColumnsInTheCommitOfTheRows() throws Exception {
    run("CREATE TABLE @ OPTIONS (key 'k') AS SELECT 0 AS k");
    Dataset<Row> wider = sql("SELECT 1 AS K, 'x' AS a");
    assertThat(refusal(() -> writer(wider).mode("append").save(path("t")))).contains("mergeSchema");
    writer(wider, "mergeSchema=true").mode("append").save(path("t"));
    sql("SELECT 2 AS k, 'y' AS b").writeTo(name()).option("mergeSchema", "true").append();
    assertThat(run("TABLE @")).containsExactly("[0, NULL, NULL]", "[1, x, NULL]", "[2, NULL, y]");
    assertThat(table().version()).isEqualTo(3);
  }

  private String newestManifest() throws IOException {
    return Files.readString(folder.resolve("t").resolve(ManifestLog.nameOf(table().version())));
  }
}
