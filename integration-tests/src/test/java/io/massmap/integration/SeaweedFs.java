package io.massmap.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.BindException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.VersionInfo;

/** An S3 server on loopback with one bucket, which all the tests share. It ends with the JVM. */
final class SeaweedFs {
  private static final String HOST = "127.0.0.1";
  private static final String BUCKET = "tables";
  private static final String ACCESS_KEY = "massmap";
  private static final String SECRET_KEY = "only-for-tests";
  private static final List<String> SERVICES = List.of("master", "volume", "filer", "s3");

  /** Below the ports that the kernel gives to clients. */
  private static final int FIRST_PORT = 20_000;

  private static final int LAST_PORT = 27_999;
  private static final int MAX_POLLS = 600;
  private static final int POLL_MILLIS = 200;

  private static Map<String, String> settings;

  private SeaweedFs() {}

  static String uri(String name) {
    return "s3a://" + BUCKET + "/" + name;
  }

  /** Whether this build's S3A can ask for a file to be created only if it is absent. */
  static boolean clientHasConditionalCreate() {
    return !VersionInfo.getVersion().startsWith("3.3.");
  }

  /** Hadoop's settings. They name the endpoint, the region and the keys, so none is looked up. */
  static synchronized Map<String, String> settings() throws IOException, InterruptedException {
    if (settings == null) {
      settings = start();
    }
    return settings;
  }

  static Configuration configuration() throws IOException, InterruptedException {
    Configuration configuration = new Configuration();
    settings().forEach(configuration::set);
    return configuration;
  }

  private static Map<String, String> start() throws IOException, InterruptedException {
    Path program = Path.of(System.getProperty("massmap.weed", ""));
    assertThat(program).as("SeaweedFS's program, in -Dmassmap.weed").isRegularFile();
    Path folder =
        Files.createTempDirectory(Path.of(System.getProperty("massmap.jobs")).getParent(), "s3");
    List<Integer> ports = freePorts(2 * SERVICES.size());
    Path log = folder.resolve("weed.log");
    Process server =
        new ProcessBuilder(command(program, folder, ports.iterator()))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));

    // To the filer a bucket is a folder, and a first file shows that there is a volume for it.
    String filer = "http://" + HOST + ":" + ports.get(2 * SERVICES.indexOf("filer"));
    String endpoint = "http://" + HOST + ":" + ports.get(2 * SERVICES.indexOf("s3"));
    for (int polls = 0;
        !(succeeds("GET", endpoint + "/status")
            && succeeds("PUT", filer + "/buckets/" + BUCKET + "/ready"));
        polls++) {
      assertThat(server.isAlive() && polls < MAX_POLLS)
          .withFailMessage("SeaweedFS did not start:%n%s", Files.readString(log))
          .isTrue();
      Thread.sleep(POLL_MILLIS);
    }
    return Map.of(
        "fs.s3a.endpoint",
        endpoint,
        "fs.s3a.endpoint.region",
        "us-east-1",
        "fs.s3a.path.style.access",
        "true",
        "fs.s3a.connection.ssl.enabled",
        "false",
        "fs.s3a.aws.credentials.provider",
        "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key",
        ACCESS_KEY,
        "fs.s3a.secret.key",
        SECRET_KEY,
        "fs.s3a.buffer.dir",
        folder.resolve("uploads").toString());
  }

  private static List<String> command(Path program, Path folder, Iterator<Integer> ports)
      throws IOException {
    Path identities =
        Files.writeString(
            folder.resolve("identities.json"),
            """
            {"identities": [{"name": "tests", "actions": ["Admin", "Read", "Write", "List"],
              "credentials": [{"accessKey": "%s", "secretKey": "%s"}]}]}"""
                .formatted(ACCESS_KEY, SECRET_KEY));
    List<String> command = new ArrayList<>(List.of(program.toString(), "server", "-s3"));
    command.addAll(List.of("-ip=" + HOST, "-ip.bind=" + HOST, "-s3.ip.bind=" + HOST));
    command.addAll(List.of("-master.telemetry=false", "-s3.port.iceberg=0"));
    command.addAll(List.of("-dir=" + folder, "-s3.config=" + identities));
    command.addAll(List.of("-master.volumeSizeLimitMB=64", "-volume.max=32"));
    command.add("-volume.minFreeSpace=0");
    for (String service : SERVICES) {
      command.add("-" + service + ".port=" + ports.next());
      command.add("-" + service + ".port.grpc=" + ports.next());
    }
    return command;
  }

  private static List<Integer> freePorts(int count) throws IOException {
    List<Integer> free = new ArrayList<>();
    int from = ThreadLocalRandom.current().nextInt(FIRST_PORT, LAST_PORT - 1000);
    for (int port = from; free.size() < count && port <= LAST_PORT; port++) {
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName(HOST))) {
        free.add(socket.getLocalPort());
      } catch (BindException e) {
        // Another program has it.
      }
    }
    assertThat(free).as("free ports").hasSize(count);
    return free;
  }

  private static boolean succeeds(String method, String url) {
    try {
      HttpURLConnection request =
          (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
      request.setRequestMethod(method);
      request.setReadTimeout(MAX_POLLS * POLL_MILLIS);
      if (method.equals("PUT")) {
        request.setDoOutput(true);
        request.getOutputStream().write(new byte[1]);
      }
      return request.getResponseCode() / 100 == 2;
    } catch (IOException e) {
      return false;
    }
  }
}
