package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.format.Jvm;
import io.massmap.format.internal.file.Entry;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.HadoopFolder;
import io.massmap.format.internal.store.LocalFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Four processes that append to one table at once, of which two are killed part-way. */
public final class AppendingProcesses {
  private static final int APPENDS = 12;
  private static final int ROWS = 6;
  private static final int MAX_RUNS = 4;
  private static final String DONE = "committed ";

  private AppendingProcesses() {}

  /** Appends rows that no other append has, and prints each that is acknowledged. */
  public static void main(String[] args) throws IOException {
    Folder folder = folder(args[0]);
    TableDefinition table = Tables.definition(2);
    new ManifestLog(folder).latest();
    System.out.println("ready");
    System.in.readAllBytes();
    for (int append = 0; append < APPENDS; append++) {
      Transaction transaction = new Transaction(new ManifestLog(folder));
      Tables.append(
          transaction,
          table,
          Tables.stage(transaction, table, rows(Integer.parseInt(args[1]), append)),
          MAX_RUNS);
      System.out.println(DONE + append);
    }
  }

  public static void assertNothingAcknowledgedIsLost(String location) throws IOException {
    List<Long> acknowledged = new ArrayList<>();
    try (Jvm a = writer(location, 0);
        Jvm b = writer(location, 1);
        Jvm c = writer(location, 2);
        Jvm d = writer(location, 3)) {
      List<Jvm> writers = List.of(a, b, c, d);
      for (Jvm writer : writers) {
        awaitLine(writer, "ready");
      }
      for (Jvm writer : writers) {
        writer.proceed();
      }
      awaitLine(a, DONE + 1);
      a.kill();
      awaitLine(b, DONE + 4);
      b.kill();
      acknowledged.addAll(List.of(2 + countDone(a), 5 + countDone(b), countDone(c), countDone(d)));
    }
    assertThat(acknowledged.subList(2, 4)).containsOnly((long) APPENDS);

    Folder folder = folder(location);
    Manifest table = new ManifestLog(folder).latest().orElseThrow();
    List<Entry> found = Tables.scan(folder, table);
    List<Entry> expected = new ArrayList<>();
    for (int writer = 0; writer < acknowledged.size(); writer++) {
      int done = acknowledged.get(writer).intValue();
      // A writer may have died between its commit and its word of it.
      int whole = found.contains(rows(writer, done).get(0)) ? done + 1 : done;
      for (int append = 0; append < whole; append++) {
        expected.addAll(rows(writer, append));
      }
    }
    assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(table.version()).isEqualTo(expected.size() / ROWS);
    assertThat(table.depth()).isLessThanOrEqualTo(MAX_RUNS);
    assertThat(TableCheck.verify(folder)).isEmpty();
  }

  private static Jvm writer(String location, int number) throws IOException {
    return new Jvm(AppendingProcesses.class, location, number);
  }

  private static void awaitLine(Jvm writer, String wanted) throws IOException {
    List<String> others = new ArrayList<>();
    for (String line = writer.readLine(); !wanted.equals(line); line = writer.readLine()) {
      assertThat(line).as("%s after %s", wanted, others).isNotNull();
      others.add(line);
    }
  }

  private static long countDone(Jvm writer) {
    return writer.lines().stream().filter(line -> line.startsWith(DONE)).count();
  }

  private static List<Entry> rows(int writer, int append) {
    return IntStream.range(0, ROWS)
        .mapToObj(row -> Entry.of(writer * 10_000 + append * 100 + row, "row"))
        .toList();
  }

  private static Folder folder(String location) throws IOException {
    return location.startsWith("hdfs:")
        ? HadoopFolder.of(new org.apache.hadoop.fs.Path(location), new Configuration())
        : new LocalFolder(Path.of(location));
  }
}
