package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.logging.log4j.Level;
import org.junit.jupiter.api.Test;

/** The lines at level INFO. */
class LoggingTest extends SparkSuite {
  private static List<String> logOf(String start, Runnable action) {
    try (LogLines log = new LogLines(Level.INFO)) {
      action.run();
      return log.messages.stream().filter(line -> line.startsWith(start)).toList();
    }
  }

  @Test
  void eachCommitAndEachPlanHasOneLine() {
    assertThat(logOf("", () -> export("t", range(5, "id"), "key=id", "parts=2")))
        .singleElement()
        .asString()
        .startsWith("Committed version 1 of " + path("t") + ": create, 5 stored rows, 2 files");
    assertThat(logOf("", () -> MassMapTable.forPath(SPARK, path("t")).tag("a", 1)))
        .singleElement()
        .asString()
        .contains("version 2", ": tag");

    // With AQE, each shuffle has the join planned again.
    String join = "SELECT count(*) FROM (SELECT DISTINCT id % 3 AS id FROM range(9)) p ";
    assertThat(logOf("", () -> sql(join + "JOIN #t USING (id)").collectAsList()))
        .singleElement()
        .asString()
        .startsWith("Lookup join against " + path("t") + " version 1: mode=broadcast, reason: ");
    assertThat(logOf("", () -> sql(join + "FULL JOIN #t USING (id)").collectAsList()))
        .singleElement()
        .asString()
        .startsWith("No lookup join against " + path("t"))
        .contains("FULL OUTER");
  }

  @Test
  void aCopyIntoTheCacheHasOneLine() {
    goRemote();
    set(READ_MODE, "mapped");
    export("t", range(5, "id"), "key=id", "parts=1");
    Runnable join = () -> sql("SELECT * FROM range(9) JOIN #t USING (id)").collectAsList();

    assertThat(logOf("Read mode", join))
        .singleElement()
        .asString()
        .contains("remote -> cached", path("cache"));
    assertThat(logOf("Read mode", join)).isEmpty();
  }
}
