package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The command line on S3, with its jars and its keys from the environment. */
class S3CommandLineIT extends CommandLineSuite {
  @Test
  void convertsReplacesAndReads() throws Exception {
    Map<String, String> store = SeaweedFs.settings();
    heap = "256m";
    environment.putAll(
        Map.of(
            "HADOOP_CLASSPATH",
                Files.readString(Path.of(System.getProperty("massmap.sparkClasspathFile"))).strip(),
            "AWS_ENDPOINT_URL", store.get("fs.s3a.endpoint"),
            "AWS_ACCESS_KEY_ID", store.get("fs.s3a.access.key"),
            "AWS_SECRET_ACCESS_KEY", store.get("fs.s3a.secret.key"),
            "AWS_REGION", "us-east-1",
            "AWS_EC2_METADATA_DISABLED", "true"));
    String file = SeaweedFs.uri("customers.massmap");
    for (String name : List.of("Old", "Bond")) {
      Files.writeString(folder.resolve("in.csv"), "id,name\n7," + name + "\n");
      run(0, "convert", "-i", "in.csv", "-o", file, "--key", "id");
    }
    assertThat(run(0, "get", file, 7)).isEqualTo("{\"key\":\"7\",\"value\":{\"name\":\"Bond\"}}\n");
  }
}
