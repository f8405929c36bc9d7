package io.massmap.cli.internal.hadoop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the variables of Hadoop, Spark and AWS stand for. */
class EnvironmentTest {
  private static final String ENDPOINT = "fs.s3a.endpoint";

  @TempDir Path folder;
  private final Map<String, String> variables = new HashMap<>();
  private final Environment environment = new Environment(variables);

  private File write(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content).toFile();
  }

  private void writeSite(String name, String endpoint) throws IOException {
    write(
        name + "/core-site.xml",
        "<configuration><property><name>%s</name><value>%s</value></property></configuration>"
            .formatted(ENDPOINT, endpoint));
  }

  private String endpointWith(String variable, Object value) throws IOException {
    variables.put(variable, value.toString());
    return HadoopSettings.of(environment, Map.of()).get(ENDPOINT);
  }

  @Test
  void eachSourceOfSettingsOverridesThoseBeforeIt() throws IOException {
    writeSite("hadoop/etc/hadoop", "home");
    writeSite("conf", "named");
    write("spark/conf/spark-defaults.conf", "# settings\nspark.hadoop." + ENDPOINT + " spark \n");
    assertThat(endpointWith("AWS_ENDPOINT_URL", "any")).isEqualTo("any");
    assertThat(endpointWith("AWS_ENDPOINT_URL_S3", "s3")).isEqualTo("s3");
    assertThat(endpointWith("HADOOP_CONF_DIR", "")).isEqualTo("s3");
    assertThat(endpointWith("HADOOP_HOME", folder.resolve("hadoop"))).isEqualTo("home");
    assertThat(endpointWith("SPARK_HOME", folder.resolve("spark"))).isEqualTo("spark");
    assertThat(endpointWith("HADOOP_CONF_DIR", folder.resolve("conf"))).isEqualTo("named");

    variables.putAll(Map.of("AWS_DEFAULT_REGION", "eu-west-1", "AWS_PROFILE", "work"));
    Configuration all = HadoopSettings.of(environment, Map.of(ENDPOINT, "flag"));
    assertThat(all.get(ENDPOINT)).isEqualTo("flag");
    assertThat(all.get("fs.s3a.endpoint.region")).isEqualTo("eu-west-1");
    assertThat(all.get("fs.s3a.path.style.access")).isEqualTo("true");
    assertThat(all.get("fs.s3a.aws.credentials.provider")).contains("ProfileCredentialsProvider");
  }

  @Test
  void installationsAreNeverMixed() throws IOException {
    File common = write("hadoop/share/hadoop/common/common.jar", "");
    File aws = write("hadoop/share/hadoop/tools/lib/aws.jar", "");
    File client = write("spark/jars/client.jar", "");
    File extra = write("extra/extra.JAR", "");
    write("extra/notes.txt", "");
    variables.put("HADOOP_HOME", folder + "/hadoop");
    variables.put("SPARK_HOME", folder + "/spark");
    variables.put("HADOOP_CLASSPATH", folder + "/gone.jar::" + folder + "/extra/*");
    assertThat(HadoopJars.candidates(environment))
        .map(HadoopJars::jars)
        .containsExactly(List.of(common, aws, extra), List.of(client, extra), List.of(extra));
  }

  @Test
  void aMissingJarIsNamed() {
    assertThat(MissingJar.behind(new IOException("Connection refused"))).isEmpty();
    Map.of(
            new NoClassDefFoundError("software/amazon/awssdk/core/SdkClient"),
            "class software.amazon.awssdk.core.SdkClient; add software.amazon.awssdk:bundle",
            new ClassNotFoundException("Class org.apache.hadoop.fs.azurebfs.Abfs not found"),
            "add org.apache.hadoop:hadoop-azure:3.",
            new UnsupportedFileSystemException("No FileSystem for scheme \"gs\""),
            "gcs-connector",
            new NumberFormatException("For input string: \"60s\""),
            "is not for Hadoop 3.",
            new NoSuchMethodError("void a.B.c()"),
            "is not for Hadoop 3.")
        .forEach(
            (cause, advice) ->
                assertThat(MissingJar.behind(new RuntimeException(cause)).orElseThrow())
                    .contains(advice));
  }
}
