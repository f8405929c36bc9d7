package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.table.maintenance.TableCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bundle jar and a table behind S3A. */
class S3SparkIT {
  @TempDir Path folder;

  @Test
  void exportsJoinsUpsertsAndExpires() throws Exception {
    String table = SeaweedFs.uri("lookup/a table");
    List<String> settings = new ArrayList<>();
    SeaweedFs.settings()
        .forEach((name, value) -> settings.add("spark.hadoop." + name + "=" + value));
    settings.add(ChangeAndJoin.TABLE + "=" + table);
    settings.add("spark.massmap.cache.dir=" + folder.resolve("cache"));
    if (!SeaweedFs.clientHasConditionalCreate()) {
      settings.add("spark.massmap.commit.singleWriter=true");
    }
    SparkSubmit.run(ChangeAndJoin.class, folder, "local[2]", settings);

    IntFunction<String> upserted = id -> id >= 1500 && id < 2500 ? "new" : "old";
    assertJoined("exported", 0, id -> "old");
    assertJoined("upserted", 0, upserted);
    assertJoined("expired", 1000, upserted);

    Folder stored =
        HadoopFolder.of(new org.apache.hadoop.fs.Path(table), SeaweedFs.configuration());
    assertThat(TableCheck.verify(stored)).isEmpty();
    assertThat(stored.list("")).containsExactlyInAnyOrder("_massmap", "day=1", "day=2");
    assertThat(stored.list("day=1")).as("one file for each part").hasSize(2);
    assertThat(stored.list("_massmap")).as("the compaction and the expiry").hasSize(2);
  }

  private void assertJoined(String step, int firstId, IntFunction<String> name) throws IOException {
    assertThat(folder.resolve(step + ".plan")).content().contains("MassMapLookupJoin");
    assertThat(Files.readAllLines(folder.resolve(step + ".csv")))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(firstId, 3000)
                .filter(id -> id % 7 == 0)
                .mapToObj(id -> id + "," + name.apply(id) + id)
                .toList());
  }
}
