package io.massmap.format.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Jvm;
import io.massmap.format.Threads;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.bytes.RemoteBytes;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class LocalCacheTest {
  private static final Sample A = new Sample(1, 1000);
  private static final Sample B = new Sample(2, 1000);
  private static final Sample C = new Sample(3, 1000);
  private static final Sample LARGE = new Sample(4, 3L * Bytes.STREAM_BUFFER_SIZE);

  @TempDir Path parent;

  /** Fetches {@link #LARGE} and keeps it. With the argument {@code stall}, it stops half-way. */
  public static void main(String[] args) throws IOException {
    RemoteBytes source =
        new RemoteBytes(
            LARGE.content(),
            position -> {
              if (position > 0 && args[1].equals("stall")) {
                System.out.println("stalled");
                System.in.readAllBytes();
              }
            });
    CachedCopy copy = new LocalCache(Path.of(args[0]), 1L << 30).fetch(LARGE, source).orElseThrow();
    boolean whole = Arrays.equals(Files.readAllBytes(copy.path()), LARGE.content());
    System.out.println(!whole ? "wrong" : copy.wasFetched() ? "fetched" : "found");
    System.in.readAllBytes();
  }

  @Test
  void manyThreadsFetchOnce() throws IOException {
    LocalCache cache = new LocalCache(parent, LARGE.length());
    RemoteBytes source = LARGE.source();
    assertThat(cache.find(LARGE)).isEmpty();
    Threads.runTogether(6, thread -> cache.fetch(LARGE, source).orElseThrow().close());
    assertThat(source.requests).hasSize(3);
    assertThat(cache.find(LARGE).orElseThrow().path()).hasBinaryContent(LARGE.content());
  }

  @Test
  void whenAProcessDiesMidCopyOneOfTheOthersFinishes() throws IOException {
    try (Jvm dying = new Jvm(LocalCacheTest.class, parent, "stall")) {
      assertThat(dying.readLine()).isEqualTo("stalled");
      assertThat(new LocalCache(parent, 1L << 30).find(LARGE)).isEmpty();
      try (Jvm first = new Jvm(LocalCacheTest.class, parent, "go");
          Jvm second = new Jvm(LocalCacheTest.class, parent, "go")) {
        dying.kill();
        assertThat(List.of(first.readLine(), second.readLine()))
            .containsExactlyInAnyOrder("fetched", "found");
      }
    }
    assertThat(names()).containsExactly(nameOf(LARGE));
  }

  @Test
  void whatACrashLeftIsRemovedByTheNextFetch() throws IOException {
    LocalCache cache = new LocalCache(parent, 1L << 30);
    try (Jvm dying = new Jvm(LocalCacheTest.class, parent, "stall")) {
      assertThat(dying.readLine()).isEqualTo("stalled");
      use(cache, A);
      assertThat(names()).contains(nameOf(LARGE) + ".partial");
    }
    use(cache, B);
    assertThat(names()).containsExactlyInAnyOrder(nameOf(A), nameOf(B));
  }

  @Test
  void aFileThatAnotherProcessUsesSurvivesUntilThatEnds() throws IOException {
    LocalCache cache = new LocalCache(parent, LARGE.length());
    try (Jvm reader = new Jvm(LocalCacheTest.class, parent, "go")) {
      assertThat(reader.readLine()).isEqualTo("fetched");
      assertThat(cache.fetch(A, A.source())).isEmpty();
    }
    use(cache, A);
    assertThat(names()).containsExactly(nameOf(A));
  }

  @Test
  void anInterruptedFetchLeavesNoFileAndNoLock() throws IOException {
    LocalCache cache = new LocalCache(parent, LARGE.length());
    RemoteBytes source =
        new RemoteBytes(LARGE.content(), position -> Thread.currentThread().interrupt());
    assertThatThrownBy(() -> cache.fetch(LARGE, source))
        .hasCauseInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(names()).isEmpty();
    use(cache, LARGE);
  }

  @Test
  void theLeastRecentlyUsedGoesAndGivesUpItsBlocks() throws IOException {
    LocalCache cache = new LocalCache(parent, 2500);
    Files.setAttribute(use(cache, A), "lastAccessTime", FileTime.fromMillis(1000));
    Path second = Files.setAttribute(use(cache, B), "lastAccessTime", FileTime.fromMillis(2000));
    use(cache, A);
    try (FileChannel stillOpen = FileChannel.open(second)) {
      use(cache, C);
      assertThat(stillOpen.size()).isZero();
    }
    assertThat(names()).containsExactlyInAnyOrder(nameOf(A), nameOf(C));
  }

  @Test
  void nothingIsEvictedForAFileThatCannotFit() throws IOException {
    LocalCache cache = new LocalCache(parent, 2500);
    Sample twice = new Sample(5, 2000);
    try (CachedCopy inUse = cache.fetch(A, A.source()).orElseThrow()) {
      use(cache, B);
      assertThat(cache.fetch(twice, twice.source())).isEmpty();
      assertThat(cache.fetch(LARGE, LARGE.source())).isEmpty();
      assertThat(inUse.path()).hasBinaryContent(A.content());
    }
    assertThat(names()).containsExactlyInAnyOrder(nameOf(A), nameOf(B));
  }

  @Test
  void aFullDiskGivesNoCopyAndLeavesNoFile() throws IOException {
    AtomicBoolean fired = new AtomicBoolean();
    LocalCache.Disk full =
        file ->
            new FileOutputStream(file.toFile()) {
              @Override
              public void write(byte[] bytes, int offset, int length) throws IOException {
                super.write(bytes, offset, length / 2);
                fired.set(true);
                throw new IOException("No space left on device");
              }
            };
    assertThat(new LocalCache(parent, 2500, full).fetch(A, A.source())).isEmpty();
    assertThat(fired).isTrue();
    assertThat(names()).isEmpty();
  }

  @Test
  void contentWithAnotherDigestIsRefused() throws IOException {
    assertThatThrownBy(() -> new LocalCache(parent, 2500).fetch(A, B.source()))
        .isInstanceOf(DamagedFileException.class)
        .hasMessageContainingAll("remote.bin", "digest");
    assertThat(names()).isEmpty();
  }

  @Test
  void theFolderIsPrivateAndOneThatIsNotIsNeverUsed() throws IOException {
    LocalCache cache = new LocalCache(parent, 2500);
    Path folder = use(cache, A).getParent();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
        .isEqualTo("rwx------");

    Path planted = Files.createDirectories(parent.resolve("open").resolve(folder.getFileName()));
    Files.setPosixFilePermissions(planted, PosixFilePermissions.fromString("rwxrwxrwx"));
    Files.write(planted.resolve(nameOf(A)), B.content());
    assertThat(new LocalCache(planted.getParent(), 2500).fetch(A, A.source())).isEmpty();

    Path linked = Files.createDirectory(parent.resolve("linked"));
    Files.createSymbolicLink(linked.resolve(folder.getFileName()), folder);
    assertThat(new LocalCache(linked, 2500).find(A)).isEmpty();
  }

  @Test
  void aCopyThatAnotherUserOwnsIsNeverUsed() throws IOException {
    assumeTrue(System.getProperty("user.name").equals("root"), "only root can give a file away");
    LocalCache cache = new LocalCache(parent, 2500);
    Path copy = Files.write(use(cache, A), B.content());
    Files.setAttribute(copy, "unix:uid", 12345);
    assertThat(cache.find(A)).isEmpty();
    assertThat(use(cache, A)).hasBinaryContent(A.content());
  }

  private static Path use(LocalCache cache, Sample file) {
    try (CachedCopy copy = cache.fetch(file, file.source()).orElseThrow()) {
      return copy.path();
    }
  }

  private static String nameOf(Sample file) {
    return file.digest() + "." + file.length();
  }

  private List<String> names() throws IOException {
    try (Stream<Path> all = Files.walk(parent)) {
      return all.filter(Files::isRegularFile)
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.equals("locks"))
          .toList();
    }
  }
}
