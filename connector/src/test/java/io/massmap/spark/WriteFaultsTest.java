package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.CommitUnknownException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.maintenance.TableCheck;
import io.massmap.spark.internal.write.SqlWrite;
import io.massmap.spark.internal.write.WriteIntent;
import io.massmap.spark.internal.write.WriteRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong in a write, the table is the old one or the new one, whole. */
class WriteFaultsTest extends SparkSuite {
  @AfterEach
  void heal() {
    RemoteFileSystem.steps = step -> {};
  }

  private void write(int version) {
    writer(
            SPARK.range(0, 20, 1, 1).selectExpr("id AS k", "int(id * 0 + " + version + ") AS v"),
            "key=k",
            "parts=2")
        .mode("overwrite")
        .save(location("t"));
  }

  private int versionOfRows(Dataset<Row> table) {
    List<Row> rows = table.collectAsList();
    assertThat(rows)
        .hasSize(20)
        .extracting(row -> row.getInt(1))
        .containsOnly(rows.get(0).getInt(1));
    return rows.get(0).getInt(1);
  }

  /** A writer that dies fails every later step too, so it cleans nothing up. */
  @ParameterizedTest(name = "dies: {0}")
  @ValueSource(booleans = {false, true})
  void eachStepFailsInTurn(boolean dies) throws IOException {
    goRemote();
    set(CODE_GENERATION, false);
    write(0);
    int current = 0;
    Set<String> fired = ConcurrentHashMap.newKeySet();
    for (int failing = 1; ; failing++) {
      int target = failing;
      AtomicInteger reached = new AtomicInteger();
      RemoteFileSystem.steps =
          step -> {
            int number = reached.incrementAndGet();
            if (number == target || (dies && number > target)) {
              fired.add(step);
              throw new IOException("injected at " + step);
            }
          };
      Throwable failure = catchThrowable(() -> write(target));
      while (!Arrays.stream(SPARK.sparkContext().statusTracker().getExecutorInfos())
          .allMatch(e -> e.numRunningTasks() == 0)) {
        Thread.yield();
      }
      heal();
      int found = versionOfRows(load(location("t")));
      assertThat(found).isIn(failure == null ? List.of(target) : List.of(current, target));
      if (failure != null && found == target) {
        assertThat(
                messageOf(
                    CommitUnknownException.class,
                    () -> {
                      throw failure;
                    }))
            .contains("If that file exists");
      }
      assertThat(TableCheck.verify(new LocalFolder(folder.resolve("t")))).isEmpty();
      current = found;
      if (reached.get() < target) {
        break;
      }
    }
    assertThat(fired)
        .containsExactlyInAnyOrder("create", "write", "close", "rename", "renamed", "delete");
  }

  @Test
  void aStoreThatIsNotAtomicNeedsTheSetting() throws IOException {
    goRemote();
    set(SINGLE_WRITER, false);
    assertThat(messageOf(CommitRefusedException.class, () -> write(1)))
        .contains("cannot publish", SINGLE_WRITER + "=true");
    assertThat(files("t")).isEmpty();
  }

  @Test
  void ofTwoAttemptsAtAPartOnlyTheCommittedOneIsRead() throws IOException {
    StructType schema = new StructType().add("k", "bigint");
    CaseInsensitiveStringMap options =
        new CaseInsensitiveStringMap(Map.of("path", path("t"), "key", "k", "parts", "1"));
    BatchWrite write =
        new SqlWrite(
                new WriteRequest(SPARK, options, WriteIntent.of(SaveMode.Append)),
                schema,
                WriteIntent.Kind.REPLACE)
            .overwriteDynamicPartitions()
            .build()
            .toBatch();
    List<WriterCommitMessage> attempts = new ArrayList<>();
    for (long attempt = 0; attempt < 2; attempt++) {
      try (DataWriter<InternalRow> writer =
          write.createBatchWriterFactory(() -> 1).createWriter(0, attempt)) {
        writer.write(new GenericInternalRow(new Object[] {attempt}));
        attempts.add(writer.commit());
      }
    }
    write.commit(new WriterCommitMessage[] {attempts.get(1)});
    assertThat(parts("t")).hasSize(2);
    assertThat(Rows.of(load(path("t")))).containsExactly("[1]");
  }

  @Test
  void aQuerySeesOneVersionThroughAnOverwrite() {
    write(1);
    Dataset<Row> joined = SPARK.range(0, 20, 1, 10).toDF("k").join(load(location("t")), "k");
    java.util.Iterator<Row> rows = joined.toLocalIterator();
    List<Row> seen = new ArrayList<>(List.of(rows.next()));
    write(2);
    rows.forEachRemaining(seen::add);
    assertThat(seen).hasSize(20).allMatch(row -> row.getInt(1) == 1);
    assertThat(versionOfRows(load(location("t")))).isEqualTo(2);
  }

  @Test
  void dataPastALimitIsRefusedAndNothingIsPublished() throws IOException {
    assertThat(
            refusal(
                () ->
                    writer(range(2, "repeat(string(id), 2000000) AS k"), "key=k").save(path("t"))))
        .contains("a key", "limit of 1 MiB");
    DataType deep = DataTypes.IntegerType;
    for (int depth = 0; depth < Limits.MAX_DEPTH; depth++) {
      deep = DataTypes.createArrayType(deep);
    }
    Dataset<Row> nested =
        SPARK.createDataFrame(List.of(), new StructType().add("k", "int").add("v", deep));
    assertThat(refusal(() -> writer(nested, "key=k").save(path("t"))))
        .contains("column 'v'", "128 deep");
    assertThat(files("t")).isEmpty();
  }
}
