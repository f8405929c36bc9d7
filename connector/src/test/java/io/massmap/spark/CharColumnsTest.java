package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.commit.Transaction;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark pads CHAR values when it writes them, reads them and compares them. */
class CharColumnsTest extends SparkSuite {
  private List<String> run(String statement) {
    return Rows.of(SPARK.sql(statement.replace("@", "massmap.`" + path("t") + "`")));
  }

  @Test
  void deleteWorksBesideAndOnThem() {
    run(
        "CREATE TABLE @ (id INT, c CHAR(3), p CHAR(2), a ARRAY<CHAR(2)>) PARTITIONED BY (p) OPTIONS (key 'id,c')");
    run(
        "INSERT INTO @ VALUES (1, 'a', 'x', NULL), (2, 'b', 'x', NULL), (3, 'c', 'x', NULL), (4, 'd', 'x', array('e')), (1, 'a', 'y', NULL)");
    run("DELETE FROM @ WHERE p = 'y'");
    run("DELETE FROM @ t WHERE t.id = 1 AND c = 'a'");
    load(path("t")).createOrReplaceTempView("padded");
    run("DELETE FROM padded WHERE id IN (2, 3) AND c IN ('b', 'c  ')");
    assertThat(run("TABLE padded")).containsExactly("[4, d  , x , [e ]]");
    writer(sql("SELECT 5 AS id, 'f' AS c, 'x' AS p"), "partitionOverwriteMode=dynamic")
        .mode("overwrite")
        .save(path("t"));
    assertThat(run("TABLE @")).containsExactly("[5, f  , x , NULL]");
    run("INSERT OVERWRITE @ PARTITION (p = 'x') VALUES (6, 'g', NULL)");
    assertThat(run("TABLE @")).containsExactly("[6, g  , x , NULL]");
  }

  @Test
  void aKeyThatCameWithTheRowsIsPaddedToo() {
    StructType columns =
        CharVarcharUtils.replaceCharVarcharWithStringInSchema(
            StructType.fromDDL("k CHAR(3), v VARCHAR(1)"));
    writer(
            SPARK.createDataFrame(
                List.of(RowFactory.create("a", "long"), RowFactory.create("toolong", "")), columns),
            "key=k")
        .save(path("t"));
    assertThat(run("TABLE @")).containsExactly("[a  , long]", "[toolong, ]");
    MassMapTable.forPath(SPARK, path("t")).delete(sql("SELECT 'toolong' AS k"));
    run("INSERT INTO @ VALUES ('a', 'b')");
    assertThat(run("TABLE @")).containsExactly("[a  , b]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"spark.sql.legacy.charVarcharAsString", "spark.sql.preserveCharVarcharTypeInfo"})
  void aKeyKeepsItsFormUnderSparksOtherSettings(String setting) {
    run("CREATE TABLE @ (k CHAR(3), v INT) OPTIONS (key 'k')");
    run("INSERT INTO @ VALUES ('a', 1), ('b', 1), ('c', 1)");
    set(setting, true);
    run("INSERT INTO @ VALUES ('a', 2)");
    writer(sql("SELECT 'b' AS k, 3 AS v")).mode("append").save(path("t"));
    writer(sql("SELECT 'c' AS k"), "operation=delete").mode("append").save(path("t"));
    set(setting, false);
    assertThat(run("TABLE @")).containsExactly("[a  , 2]", "[b  , 3]");
  }

  /** Makes a table as 0.1.0 left one that had a CHAR(3) key and got rows from a DataFrame. */
  private void storeUnpadded(String... options) throws IOException {
    writer(sql("VALUES ('a', 5), ('b', 5), ('c', 5)").toDF("k", "v"), options)
        .option("key", "k")
        .save(path("t"));
    declare("k CHAR(3) NOT NULL, v INT NOT NULL");
  }

  private void declare(String columns) throws IOException {
    String schema =
        CharVarcharUtils.replaceCharVarcharWithStringInSchema(StructType.fromDDL(columns)).json();
    new Transaction(new ManifestLog(new LocalFolder(folder.resolve("t"))))
        .commit(
            HashManifest.class,
            Operation.APPEND,
            (newest, next) ->
                Optional.of(
                    new HashManifest(
                        next,
                        newest.definition().withSchema(schema, newest.definition().valueType()),
                        newest.files())));
  }

  @Test
  void partitionsAndPartsOfKeysThatWereStoredUnpaddedAreReplaced() throws IOException {
    writer(
            sql("VALUES ('a ', 'x', 1), ('a', 'y', 1), ('a', 'z', 1)").toDF("k", "p", "v"),
            "key=k",
            "partitionBy=p")
        .save(path("t"));
    declare("k CHAR(2), p CHAR(2), v INT");
    run("INSERT INTO @ VALUES ('a', 'x', 2)");
    run("INSERT OVERWRITE @ PARTITION (p = 'y') VALUES ('b', 3)");
    writer(sql("SELECT 'c' AS k, 'z' AS p, 4 AS v"), "partitionOverwriteMode=dynamic")
        .mode("overwrite")
        .save(path("t"));
    assertThat(run("TABLE @")).containsExactly("[a , x , 2]", "[b , y , 3]", "[c , z , 4]");
  }

  @ParameterizedTest
  @CsvSource({
    "fail, '[a  , 4];[c  , 5]'",
    "keep, '[a  , 4];[a  , 5];[c  , 5]'",
    "latest, '[a  , 5];[c  , 5]'"
  })
  void keysThatWereStoredUnpaddedAreStillReplacedAndDeleted(String policy, String expected)
      throws IOException {
    storeUnpadded("onDuplicate=" + policy, policy.equals("latest") ? "orderBy=v" : "parts=2");
    writer(sql("SELECT 'a' AS k, 4 AS v")).mode("append").save(path("t"));
    MassMapTable.forPath(SPARK, path("t")).delete(sql("SELECT 'b' AS k"));
    assertThat(run("TABLE @")).containsExactly(expected.split(";"));

    assertThat(refusal(() -> run("DELETE FROM @ WHERE k = 'c'"))).contains("its own rows");
    writer(load(path("t"))).mode("overwrite").save(path("t"));
    run("DELETE FROM @ WHERE k = 'a'");
    assertThat(run("TABLE @")).containsExactly("[c  , 5]");
  }
}
