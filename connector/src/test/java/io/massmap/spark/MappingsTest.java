package io.massmap.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.DamagedFileException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the process maps and holds open, as Linux reports it. */
@EnabledOnOs(OS.LINUX)
class MappingsTest extends SparkSuite {
  private static final String JOIN = "SELECT max(v) FROM range(0, 20000, 1, %d) JOIN #t ON id = k";

  /** Joins every key of {@code #t} three times over, and cuts a file short after the first. */
  static void joinWhileCutting(Path file, long length) {
    String name = file.toString();
    UDF1<Long, Long> cutting =
        id -> {
          if (id == 25_000) {
            try (RandomAccessFile content = new RandomAccessFile(name, "rw")) {
              content.setLength(length);
            }
          }
          return id % 20_000;
        };
    SPARK.udf().register("cutting", cutting, DataTypes.LongType);
    sql("SELECT max(v) FROM range(0, 60000, 1, 1) JOIN #t ON cutting(id) = k").collect();
  }

  private void createTable(int rows) {
    Dataset<Row> data = range(rows, "id AS k", "md5(string(id)) AS v");
    data.createOrReplaceTempView("reference_t");
    export("t", data, "key=k", "parts=2");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9999})
  void aFileThatIsCutWhileMappedIsNamed(double kept) throws IOException {
    createTable(20_000);
    Path part = parts("t").get(0);
    long length = (long) (kept * Files.size(part));
    assertThat(messageOf(DamagedFileException.class, () -> joinWhileCutting(part, length)))
        .contains(part.toString(), "truncated");
  }

  @Test
  void rangedModeMapsNothing() throws IOException {
    set(READ_MODE, "ranged");
    createTable(5000);
    assertThat(assertAsSpark(1, JOIN.formatted(2)).metric(Plan.LOOKUP_JOIN, "rangesRead"))
        .isPositive();
    assertAsSpark(0, "SELECT * FROM #t");
    assertThat(mappings()).isZero();
    set(READ_MODE, "auto");
    assertAsSpark(1, JOIN.formatted(2));
    assertThat(mappings()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mapped", "ranged"})
  void aThousandTasksShareTheirMappingsAndCloseTheirFiles(String mode) throws IOException {
    set(READ_MODE, mode);
    createTable(100);
    assertThat(sql("SELECT k FROM range(0, 4000, 1, 1000) JOIN #t ON id % 100 = k").collectAsList())
        .hasSize(4000);
    assertThat(mappings()).isLessThanOrEqualTo(2);
    assertThat(descriptors()).isZero();
  }

  @Test
  void aHundredOverwritesLeaveAFewVersionsMapped() throws Exception {
    set(ADAPTIVE, false);
    set(CODE_GENERATION, false);
    Dataset<Row> rows = SPARK.range(0, 3, 1, 1).toDF("k");
    for (int version = 0; version < 100; version++) {
      assertThat(export("t", rows, "key=k", "parts=1").collectAsList()).hasSize(3);
    }
    for (int collections = 0; collections < 20 && mappings() > 3; collections++) {
      System.gc();
      Thread.sleep(100);
    }
    assertThat(mappings()).isBetween(1L, 3L);
    assertThat(descriptors()).isZero();
  }

  private long mappings() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/maps")).stream()
        .filter(line -> line.contains(path("t")))
        .count();
  }

  private long descriptors() throws IOException {
    long count = 0;
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      count += descriptor.getCanonicalPath().startsWith(path("t")) ? 1 : 0;
    }
    return count;
  }
}
