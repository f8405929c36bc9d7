package io.massmap.format.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.massmap.format.Retention;
import io.massmap.format.internal.lookup.Rows;
import io.massmap.format.internal.lookup.TableLookup;
import io.massmap.format.internal.part.rowwise.Entry;
import io.massmap.format.internal.part.rowwise.Maps;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.LocalFolder;
import io.massmap.format.internal.table.HostileFolder.Failure;
import io.massmap.format.internal.table.HostileFolder.Step;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.format.internal.table.maintenance.Expiry;
import io.massmap.format.internal.table.maintenance.LatestRows;
import io.massmap.format.internal.table.maintenance.Versions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random changes to a table, beside a map in memory, compared at every version that is retained.
 * Some of the changes meet an {@link Error}, at each step of a commit in turn.
 */
class TableModelTest {
  private static final int KEYS = 60;
  private static final int STEPS = 45;
  private static final Comparator<byte[]> BY_FIRST_LETTER = Comparator.comparing(value -> value[1]);

  @TempDir Path root;
  private Random random;
  private HostileFolder folder;
  private ManifestLog log;
  private TableDefinition table;
  private List<Entry> rows = List.of();
  private final TreeMap<Long, List<Entry>> retained = new TreeMap<>();
  private final Set<Long> tagged = new HashSet<>();
  private final List<Step> faultsToCome = new ArrayList<>();

  static Stream<Arguments> cases() {
    return Arrays.stream(OnDuplicate.values())
        .flatMap(
            policy ->
                Stream.of(Layout.values())
                    .flatMap(
                        layout ->
                            IntStream.range(0, 3)
                                .mapToObj(seed -> Arguments.of(layout, policy, seed))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void scansAndLookupsAgreeWithTheModel(Layout layout, OnDuplicate policy, int seed)
      throws IOException {
    random = new Random(31L * policy.ordinal() + seed);
    Folder real = seed == 0 ? SchemeFileSystem.folder(root) : new LocalFolder(root);
    folder = new HostileFolder(real, Failure.ERROR);
    log = new ManifestLog(folder, true);
    table = Tables.definition(layout, 1 + seed, policy, List.of());
    append();
    faultsToCome.addAll(List.of(Step.values()));
    Collections.shuffle(faultsToCome, random);
    for (int step = 0; step < (faultsToCome.isEmpty() ? STEPS : 3 * STEPS); step++) {
      retained.put(log.latest().orElseThrow().version(), rows);
      check(retained.lastKey());
      change();
    }
    retained.put(log.latest().orElseThrow().version(), rows);
    checkAll();
    assertThat(faultsToCome).isEmpty();
  }

  /** Runs a change that may meet the next fault, and returns whether it made a version. */
  private boolean commits(ThrowingCallable change) throws IOException {
    Optional<Long> before = log.latest().map(HashManifest::version);
    if (!faultsToCome.isEmpty() && random.nextInt(3) > 0) {
      Step faulty = faultsToCome.get(0);
      AtomicInteger spared = new AtomicInteger(random.nextBoolean() ? 0 : random.nextInt(4));
      folder.failing(step -> step == faulty && spared.getAndDecrement() == 0);
    }
    Throwable thrown = catchThrowable(change);
    List<Step> fired = folder.fired();
    folder.failing(step -> false);
    if (fired.isEmpty()) {
      assertThat(thrown).isNull();
    } else {
      assertThat(thrown).isInstanceOf(OutOfMemoryError.class);
      faultsToCome.removeAll(fired);
    }
    return !log.latest().map(HashManifest::version).equals(before);
  }

  private void change() throws IOException {
    long some = List.copyOf(retained.keySet()).get(random.nextInt(retained.size()));
    switch (random.nextInt(16)) {
      case 0 -> overwrite();
      case 1 -> {
        if (commits(() -> Compaction.compact(log, Workers.here(folder, share -> {})))) {
          assertThat(log.latest().orElseThrow().mayShadow()).isFalse();
        }
      }
      case 2 -> {
        if (commits(() -> new Versions(log).rollback(Long.toString(some)))) {
          rows = retained.get(some);
        }
      }
      case 3 -> {
        if (commits(() -> new Versions(log).tag("t" + retained.lastKey(), Long.toString(some)))) {
          tagged.add(some);
        }
      }
      case 4 -> expire();
      case 5, 6, 7, 8 -> delete();
      default -> append();
    }
  }

  private void append() throws IOException {
    List<Entry> added = someRows();
    Transaction transaction = new Transaction(log);
    List<PartFile> run = Tables.stage(transaction, table, added);
    if (table.onDuplicate() == OnDuplicate.LATEST) {
      run = winners(run, transaction);
      added =
          added.stream()
              .filter(
                  row ->
                      rows.stream()
                          .noneMatch(
                              old ->
                                  old.key().equals(row.key())
                                      && BY_FIRST_LETTER.compare(
                                              Entry.bytes(old.value()), Entry.bytes(row.value()))
                                          > 0))
              .toList();
    }
    if (commit(transaction, run)) {
      rows =
          Stream.concat((table.accumulates() ? rows : without(added)).stream(), added.stream())
              .toList();
    }
  }

  private List<PartFile> winners(List<PartFile> run, Transaction transaction) throws IOException {
    List<Workers.Job> jobs = new ArrayList<>();
    for (Runs runs :
        log.latest()
            .orElse(new HashManifest(Tables.commit(1), table, List.of()))
            .plus(run)
            .runs()) {
      if (run.contains(runs.files().get(runs.files().size() - 1))) {
        jobs.add(place -> LatestRows.write(runs, BY_FIRST_LETTER, place).stream().toList());
      }
    }
    return transaction.stage(Workers.here(folder, share -> {}), jobs).stream()
        .flatMap(List::stream)
        .toList();
  }

  private void delete() throws IOException {
    List<Entry> keys =
        someRows().stream().map(row -> new Entry(row.key(), Entry.encode(null))).toList();
    Transaction transaction = new Transaction(log);
    List<PartFile> run = Tables.run(folder, table, "", true, keys);
    transaction.stage(run.stream().map(PartFile::name).toList());
    if (commit(transaction, run)) {
      rows = without(keys);
    }
  }

  private boolean commit(Transaction transaction, List<PartFile> run) throws IOException {
    int maxRuns = 2 + random.nextInt(6);
    boolean committed =
        commits(
            () ->
                assertThat(Tables.append(transaction, table, run, maxRuns).depth())
                    .isLessThanOrEqualTo(maxRuns));
    transaction.abort();
    return committed;
  }

  private void overwrite() throws IOException {
    List<Entry> others = someRows();
    Transaction transaction = new Transaction(log);
    List<PartFile> run = Tables.stage(transaction, table, others);
    Transaction.Change<HashManifest> change =
        (newest, next) -> Optional.of(new HashManifest(next, table, run));
    if (commits(() -> transaction.commit(HashManifest.class, Operation.OVERWRITE, change))) {
      rows = others;
    }
    transaction.abort();
  }

  private void expire() throws IOException {
    checkAll();
    int keep = 1 + random.nextInt(4);
    Set<Long> newest = retained.descendingKeySet().stream().limit(keep).collect(Collectors.toSet());
    List<Long> old =
        retained.keySet().stream()
            .filter(version -> !newest.contains(version) && !tagged.contains(version))
            .toList();
    Tables.age(root);
    Expiry expiry = new Expiry(log, new Retention(Duration.ZERO, keep));
    if (!commits(() -> assertThat(expiry.run().versions()).isEqualTo(old))) {
      return;
    }
    old.forEach(retained::remove);
    retained.put(log.latest().orElseThrow().version(), rows);
    // This one removes no further version, and finishes what an Error has cut short.
    Tables.age(root);
    new Expiry(log, new Retention(Duration.ZERO, Integer.MAX_VALUE)).run();

    History<HashManifest> history = History.of(log, HashManifest.class);
    Set<String> listed = new HashSet<>();
    for (long version : history.versions()) {
      listed.addAll(history.at(version).fileNames());
    }
    assertThat(TableFiles.own(folder)).containsExactlyInAnyOrderElementsOf(listed);
    old.forEach(
        version ->
            assertThatThrownBy(() -> history.at(version)).hasMessageContaining("has expired"));
  }

  private void checkAll() throws IOException {
    assertThat(History.of(log, HashManifest.class).versions())
        .containsExactlyElementsOf(retained.keySet());
    for (long version : retained.keySet()) {
      check(version);
    }
  }

  private void check(long version) throws IOException {
    HashManifest manifest = History.of(log, HashManifest.class).at(version);
    List<Entry> expected = retained.get(version);
    assertThat(Tables.scan(folder, manifest))
        .as("version %d", version)
        .containsExactlyInAnyOrderElementsOf(expected);
    if (!manifest.mayShadow()) {
      assertThat(manifest.rows()).isEqualTo(expected.size());
    }
    try (OpenParts parts = new OpenParts(folder)) {
      // The first batch asks the runs themselves, and the second may find their filter.
      for (int capacity : new int[] {100, 3}) {
        RowBatch batch = Rows.batch(table.columns(), capacity);
        TableLookup lookup = TableLookup.of(manifest, parts::forLookups, batch, "table");
        List<String> keys = random.ints(2 * KEYS, -2, KEYS + 2).mapToObj(Entry::encode).toList();
        List<Entry> found = Rows.lookUp(lookup, batch, keys);
        assertThat(found).containsExactlyInAnyOrderElementsOf(Maps.select(expected, keys));
        assertThat(found.stream().map(Entry::key))
            .isEqualTo(Maps.select(expected, keys).stream().map(Entry::key).toList());
      }
    }
  }

  private List<Entry> someRows() {
    IntStream keys =
        random.ints(1 + random.nextInt(random.nextInt(5) == 0 ? 4 * KEYS : 8), 0, KEYS);
    return (table.accumulates() ? keys : keys.distinct())
        .mapToObj(
            key -> Entry.of(key, (char) ('a' + random.nextInt(4)) + " " + random.nextInt(1000)))
        .toList();
  }

  private List<Entry> without(List<Entry> others) {
    Set<String> keys = others.stream().map(Entry::key).collect(Collectors.toSet());
    return rows.stream().filter(row -> !keys.contains(row.key())).toList();
  }
}
