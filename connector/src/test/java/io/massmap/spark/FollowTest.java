package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.Synced;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Copies of sources that have no feed. The integration tests follow Delta and Iceberg. */
class FollowTest extends StatementSuite {
  private static final Map<String, String> BY_K = Map.of("key", "k");

  @Test
  void aCopyOfAViewIsReadInFull() throws IOException {
    sql("SELECT * FROM VALUES (1, 'a'), (NULL, 'b') AS t(k, v)").createOrReplaceTempView("origin");
    assertThat(table().follow("origin", Map.of("key", "k", "onNullKey", "drop")))
        .extracting(Synced::mode, Synced::rowsWritten)
        .containsExactly(Synced.Mode.FULL, 1L);

    sql("SELECT * FROM VALUES (2, 'a'), (2, 'b') AS t(k, v)").createOrReplaceTempView("origin");
    List<Path> before = files("t");
    assertThat(refusal(table()::sync)).contains("duplicate keys", "k = 2");
    assertThat(files("t")).isEqualTo(before);

    sql("SELECT * FROM VALUES (3, 'c', 1), (NULL, 'b', 1) AS t(k, v, more)")
        .createOrReplaceTempView("origin");
    assertThat(table().sync().reason()).contains("no versions");
    assertThat(run("TABLE @")).containsExactly("[3, c, 1]");
  }

  @Test
  void aSourceThatCannotBeReadIsNamed() {
    assertThat(refusal(() -> table().follow("/lake/origin", BY_K))).contains("delta.`/path`");

    range(1, "id AS k").createOrReplaceTempView("origin");
    table().follow("origin", BY_K);
    SPARK.catalog().dropTempView("origin");

    assertThat(refusal(table()::sync)).contains("Cannot read origin, the source of", "create it");
    assertThat(run("TABLE @")).containsExactly("[0]");
  }

  @Test
  void aSourceThatHasNotChangedCausesNoCommitUnlessTheCopyHas() {
    writer(sql("SELECT 1 AS k"), "key=k").save(path("origin"));
    String source = "massmap.`" + path("origin") + "`";
    table().follow(source, BY_K);
    table().tag("first", 1);
    assertThat(table().follow(source, BY_K))
        .isEqualTo(new Synced(2, Synced.Mode.UNCHANGED, "1", 0, 0, null));

    run("INSERT INTO @ VALUES (2)");
    assertThat(table().cloneTo(path("clone")).sync().mode()).isEqualTo(Synced.Mode.FULL);
    assertThat(table().sync().mode()).isEqualTo(Synced.Mode.FULL);
    assertThat(run("TABLE @")).containsExactly("[1]");
    assertThat(run("SELECT version, operation, source_version FROM @.history"))
        .containsExactly("[1, sync, 1]", "[2, tag, 1]", "[3, append, NULL]", "[4, sync, 1]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"create", "rename", "renamed"})
  void aSyncThatIsKilledCanBeRunAgain(String fatalStep) {
    goRemote();
    MassMapTable copy = MassMapTable.forPath(SPARK, location("t"));
    range(1, "id AS k").createOrReplaceTempView("origin");
    copy.follow("origin", BY_K);
    range(2, "id + 1 AS k").createOrReplaceTempView("origin");

    RemoteFileSystem.steps =
        step -> {
          if (step.equals(fatalStep) && TaskContext.get() == null) {
            throw new OutOfMemoryError("killed at " + step);
          }
        };
    Throwable failure = catchThrowable(copy::sync);
    RemoteFileSystem.steps = step -> {};
    assertThat(failure).hasStackTraceContaining("killed at " + fatalStep);
    assertThat(load(location("t")).count()).isEqualTo(fatalStep.equals("renamed") ? 2 : 1);

    copy.sync();
    assertThat(Rows.of(load(location("t")))).containsExactly("[1]", "[2]");
  }

  @Test
  void aTableWithRowsOfItsOwnIsLeftAlone() {
    export("t", sql("SELECT 1 AS k"), "key=k");
    assertThat(refusal(table()::sync)).contains("not a copy");
    assertThat(refusal(() -> table().follow("massmap_t", BY_K))).contains("already has rows");
  }
}
