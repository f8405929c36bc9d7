package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Synced;
import io.massmap.spark.MassMapTable;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** A Hive metastore, embedded. */
class BesideHiveIT extends NamedTableSuite {
  @Override
  SparkSession.Builder configure(SparkSession.Builder session, Path home) {
    return withHive(session, home);
  }

  @Test
  void aCopyOfAHiveTableSeesFilesThatCameBehindSparksBack() {
    run("CREATE TABLE d.source (id BIGINT) STORED AS PARQUET LOCATION '@/source'");
    run("INSERT INTO d.source VALUES (7)");
    run("CREATE TABLE d.copy (id BIGINT) USING massmap OPTIONS (key 'id')");
    MassMapTable copy = MassMapTable.forName(spark, "d.copy");
    copy.follow("d.source", Map.of("key", "id"));
    spark.newSession().range(1).write().mode("append").parquet(folder + "/source");
    SparkSession.setActiveSession(spark);

    assertThat(copy.sync().mode()).isEqualTo(Synced.Mode.FULL);
    assertThat(run("TABLE d.copy")).containsExactly("[0]", "[7]");
  }
}
