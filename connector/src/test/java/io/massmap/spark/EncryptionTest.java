package io.massmap.spark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.spark.SparkEnv;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.memory.TaskMemoryManager;
import org.apache.spark.security.CryptoStreamUtils;
import org.apache.spark.serializer.SerializerManager;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Option;

/**
 * What {@code spark.io.encryption.enabled} keeps off the local disk. That setting is read when a
 * context starts, so the shared one is handed the key that it would then have made.
 */
class EncryptionTest extends SparkSuite {
  private static final String MARKER = "top-secret-value";
  private static final String JOIN = "SELECT * FROM range(9) JOIN #t ON id = k";

  private final SparkEnv spark = SparkEnv.get();
  private final List<MemoryConsumer> rivals = new ArrayList<>();

  private void encrypt(boolean isOn) throws ReflectiveOperationException {
    Field key = SerializerManager.class.getDeclaredField("encryptionKey");
    key.setAccessible(true);
    key.set(
        spark.serializerManager(),
        Option.apply(isOn ? CryptoStreamUtils.createKey(spark.conf()) : null));
  }

  @AfterEach
  void restoreTheContext() throws ReflectiveOperationException {
    encrypt(false);
    dismissRivals();
    RemoteFileSystem.steps = step -> {};
  }

  /** Spark shares its memory among the tasks that hold any, so each now gets very little. */
  private void crowdTheExecutor() {
    for (int task = 1; task <= 1000; task++) {
      MemoryConsumer rival =
          new MemoryConsumer(
              new TaskMemoryManager(spark.memoryManager(), -task), 1, MemoryMode.ON_HEAP) {
            @Override
            public long spill(long size, MemoryConsumer trigger) {
              return 0;
            }
          };
      rival.acquireMemory(1);
      rivals.add(rival);
    }
  }

  private void dismissRivals() {
    rivals.forEach(rival -> rival.freeMemory(1));
    rivals.clear();
  }

  /** A sort's file has no name once it is open, so only the process's descriptors lead to it. */
  private List<Path> spills() throws IOException {
    List<Path> spills = new ArrayList<>();
    List<Path> folders = new ArrayList<>(List.of(Path.of("/proc/self/fd")));
    Stream.of(spark.blockManager().diskBlockManager().localDirs())
        .forEach(local -> folders.add(local.toPath()));
    for (Path each : folders) {
      try (Stream<Path> files = Files.list(each)) {
        for (Path file : files.toList()) {
          try {
            Path name = Files.isSymbolicLink(file) ? Files.readSymbolicLink(file) : file;
            if (name.toString().matches(".*/massmap-\\d+\\.spill.*")) {
              spills.add(file);
            }
          } catch (NoSuchFileException closed) {
            continue;
          }
        }
      }
    }
    return spills;
  }

  /** Whether any spill had the marker while a write's one task created its file. */
  private boolean spillsInClear(Runnable write) {
    Set<Boolean> findings = ConcurrentHashMap.newKeySet();
    RemoteFileSystem.steps =
        step -> {
          if (step.equals("create") || step.equals("close")) {
            for (Path spill : spills()) {
              findings.add(Files.readString(spill, ISO_8859_1).contains(MARKER));
            }
          }
        };
    write.run();
    assertThat(findings).as("Something was spilled").isNotEmpty();
    return findings.contains(true);
  }

  @ParameterizedTest(name = "encryption {0}")
  @ValueSource(booleans = {true, false})
  @EnabledOnOs(OS.LINUX)
  void spillsAreEncrypted(boolean isOn) throws ReflectiveOperationException {
    goRemote();
    encrypt(isOn);
    crowdTheExecutor();
    Dataset<Row> rows =
        range(6000, "id AS k", "binary('" + MARKER + "' || repeat(md5(string(id)), 40)) AS v");
    Dataset<Row> narrow = range(3000, "id AS k", "binary('" + MARKER + "') AS v");
    String table = location("t");
    Runnable append = () -> writer(rows, "key=k", "parts=1").mode("append").save(table);

    assertThat(spillsInClear(append)).isEqualTo(!isOn);
    append.run();
    assertThat(spillsInClear(MassMapTable.forPath(SPARK, table)::compact)).isEqualTo(!isOn);
    set("spark.massmap.compaction.maxRuns", 1);
    assertThat(spillsInClear(append)).isEqualTo(!isOn);
    dismissRivals();
    assertThat(spillsInClear(() -> writer(narrow, "key=k").format("odht").save(location("o"))))
        .isEqualTo(!isOn);

    Rows.assertSame("the table", load(table), rows);
    Dataset<Row> odht =
        SPARK.read().format("odht").schema("key BIGINT, value BINARY").load(location("o"));
    Rows.assertSame("the odht file", odht, narrow);
  }

  @Test
  void theCacheIsOffUnlessTheUserAllowsIt() throws Exception {
    goRemote();
    Dataset<Row> rows = range(9, "id AS k", "'" + MARKER + "' AS v");
    rows.createOrReplaceTempView("reference_t");
    export("t", rows, "key=k");
    encrypt(true);
    assertThat(assertAsSpark(1, JOIN).toString()).contains("mode=routed");
    set(READ_MODE, "mapped");
    try (LogLines warnings = new LogLines(Level.WARN)) {
      assertThat(assertAsSpark(1, JOIN).metric(Plan.LOOKUP_JOIN, "rangesRead")).isPositive();
      assertAsSpark(0, "SELECT * FROM #t");
      assertThat(warnings.messages).singleElement().asString().contains("cache.allowUnencrypted");
    }
    assertThat(files("cache")).isEmpty();

    set("spark.massmap.cache.allowUnencrypted", true);
    assertThat(assertAsSpark(1, JOIN).toString()).contains("mode=broadcast");
    assertThat(cached()).hasSize(1);
  }
}
