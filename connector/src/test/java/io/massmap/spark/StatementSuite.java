package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** In a statement, {@code @} stands for the table {@code massmap.`path`}. */
abstract class StatementSuite extends SparkSuite {
  String name() {
    return "massmap.`" + path("t") + "`";
  }

  List<String> run(String statement) {
    return Rows.of(SPARK.sql(statement.replace("@", name())));
  }

  MassMapTable table() {
    return MassMapTable.forPath(SPARK, path("t"));
  }

  /**
   * Asserts a refusal that leaves the table and its folder as they were, and returns its message.
   */
  String refused(String statement) throws IOException {
    List<Path> before = files("t");
    String message = refusal(() -> run(statement));
    assertThat(files("t")).isEqualTo(before);
    return message;
  }
}
