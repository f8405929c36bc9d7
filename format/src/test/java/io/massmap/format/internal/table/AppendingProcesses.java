package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.Jvm;
import io.massmap.format.Retention;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Processes that append to one table, while this one expires it again and again. */
public final class AppendingProcesses {
  private static final TableDefinition TABLE = Tables.definition(2);
  private static final int APPENDS = 12;
  private static final int EXPIRIES = 12;
  private static final int ROWS = 6;
  private static final int MAX_RUNS = 4;
  private static final String DONE = "committed ";

  private final String location;
  private final Map<String, String> settings;

  /** Takes a folder with no table, and the Hadoop settings that reach it. */
  public AppendingProcesses(String location, Map<String, String> settings) {
    this.location = location;
    this.settings = settings;
  }

  /** Appends rows that no other append has, and prints each that is acknowledged. */
  public static void main(String[] args) throws IOException {
    Map<String, String> settings =
        List.of(args).subList(3, args.length).stream()
            .map(setting -> setting.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    ManifestLog log = new AppendingProcesses(args[0], settings).log(Boolean.parseBoolean(args[2]));
    log.checkCanCommit();
    log.latest();
    System.out.println("ready");
    System.in.readAllBytes();
    for (int append = 0; append < APPENDS; append++) {
      Transaction transaction = new Transaction(log);
      List<Entry> rows = rows(Integer.parseInt(args[1]), append);
      Tables.append(transaction, TABLE, Tables.stage(transaction, TABLE, rows), MAX_RUNS);
      System.out.println(DONE + append);
    }
  }

  /** Four write at once with no setting, and two of them are killed part-way. */
  public void assertFourWritersLoseNothing() throws IOException {
    ManifestLog log = withOldVersions(false);
    try (Jvm a = writer(0, false);
        Jvm b = writer(1, false);
        Jvm c = writer(2, false);
        Jvm d = writer(3, false)) {
      CompletableFuture<Void> expiries = start(log, List.of(a, b, c, d));
      awaitLine(a, DONE + 1);
      a.kill();
      awaitLine(b, DONE + 4);
      b.kill();
      awaitLine(c, DONE + (APPENDS - 1));
      awaitLine(d, DONE + (APPENDS - 1));
      expiries.join();
      assertHas(log, List.of(2 + countDone(a), 5 + countDone(b), APPENDS, APPENDS));
    }
  }

  /** One writes, under the promise that no other does. */
  public void assertASingleWriterLosesNothing() throws IOException {
    ManifestLog log = withOldVersions(true);
    try (Jvm only = writer(0, true)) {
      CompletableFuture<Void> expiries = start(log, List.of(only));
      awaitLine(only, DONE + (APPENDS - 1));
      expiries.join();
      assertHas(log, List.of(APPENDS));
    }
  }

  /** A version for each of the past days gives every expiry one to remove, that no writer needs. */
  private ManifestLog withOldVersions(boolean singleWriter) throws IOException {
    ManifestLog log = log(singleWriter);
    for (int days = EXPIRIES + 1; days > 0; days--) {
      Clock past = Clock.offset(Clock.systemUTC(), Duration.ofDays(-days));
      Tables.append(new Transaction(log, past), TABLE, List.of(), MAX_RUNS);
    }
    return log;
  }

  private static CompletableFuture<Void> start(ManifestLog log, List<Jvm> writers)
      throws IOException {
    for (Jvm writer : writers) {
      awaitLine(writer, "ready");
    }
    for (Jvm writer : writers) {
      writer.proceed();
    }
    return CompletableFuture.runAsync(
        () -> IntStream.range(0, EXPIRIES).forEach(round -> expire(log, EXPIRIES - round)));
  }

  /** An expiry that has to give way to a slow writer is run again, as its message says. */
  private static void expire(ManifestLog log, int days) {
    for (int attempt = 1; ; attempt++) {
      try {
        assertThat(new Expiry(log, new Retention(Duration.ofDays(days), 1)).run().versions())
            .hasSize(1);
        return;
      } catch (CommitRefusedException e) {
        if (attempt == APPENDS) {
          throw e;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static void assertHas(ManifestLog log, List<Integer> acknowledged) throws IOException {
    History<HashManifest> history = History.of(log, HashManifest.class);
    List<Entry> found = Tables.scan(log.folder(), history.newest());
    List<Entry> expected = new ArrayList<>();
    for (int writer = 0; writer < acknowledged.size(); writer++) {
      int done = acknowledged.get(writer);
      // A writer may have died between its commit and its word of it.
      int whole = found.contains(rows(writer, done).get(0)) ? done + 1 : done;
      for (int append = 0; append < whole; append++) {
        expected.addAll(rows(writer, append));
      }
    }
    assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(history.describe())
        .filteredOn(version -> version.operation().equals("append"))
        .as("the last of the old versions, and one for each append")
        .hasSize(1 + expected.size() / ROWS);
    assertThat(history.newest().depth()).isLessThanOrEqualTo(MAX_RUNS);
    Tables.assertWhole(log.folder());
  }

  private Jvm writer(int number, boolean singleWriter) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of(location, number, singleWriter));
    settings.forEach((name, value) -> arguments.add(name + "=" + value));
    return new Jvm(AppendingProcesses.class, arguments.toArray());
  }

  private static void awaitLine(Jvm writer, String wanted) throws IOException {
    List<String> others = new ArrayList<>();
    for (String line = writer.readLine(); !wanted.equals(line); line = writer.readLine()) {
      assertThat(line).as("%s after %s", wanted, others).isNotNull();
      others.add(line);
    }
  }

  private static int countDone(Jvm writer) {
    return (int) writer.lines().stream().filter(line -> line.startsWith(DONE)).count();
  }

  private static List<Entry> rows(int writer, int append) {
    return IntStream.range(0, ROWS)
        .mapToObj(row -> Entry.of(writer * 10_000 + append * 100 + row, "row"))
        .toList();
  }

  private ManifestLog log(boolean singleWriter) throws IOException {
    return new ManifestLog(folder(), singleWriter);
  }

  private Folder folder() throws IOException {
    if (!location.contains("://")) {
      return new LocalFolder(Path.of(location));
    }
    Configuration configuration = new Configuration();
    settings.forEach(configuration::set);
    return HadoopFolder.of(new org.apache.hadoop.fs.Path(location), configuration);
  }
}
