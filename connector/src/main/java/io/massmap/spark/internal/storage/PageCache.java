package io.massmap.spark.internal.storage;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.sun.management.OperatingSystemMXBean;
import io.massmap.spark.internal.option.ReadSettings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An estimate of how much of a table the kernel can keep in memory for this JVM. */
public final class PageCache {
  /** A kernel with less than this for files could not keep Spark's own jars. */
  public static final long LEAST = 128 << 20;

  private static final LoadingCache<Path, Long> RECENT =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofSeconds(1))
          .build(root -> capacity(root, Runtime.getRuntime().maxMemory()));

  /**
   * Where a version of cgroups keeps a group's limit, and what it calls the memory that cannot be
   * reclaimed.
   */
  private record Cgroups(Pattern membership, String mount, String limit, List<String> pinned) {}

  private static final List<Cgroups> VERSIONS =
      List.of(
          new Cgroups(
              Pattern.compile("0::/(.*)"), "sys/fs/cgroup", "memory.max", List.of("anon", "shmem")),
          new Cgroups(
              Pattern.compile("\\d+:(?:[^:]*,)?memory(?:,[^:]*)?:/(.*)"),
              "sys/fs/cgroup/memory",
              "memory.limit_in_bytes",
              List.of("total_rss", "total_shmem")));

  private PageCache() {}

  public static long capacity(ReadSettings settings) {
    return Objects.requireNonNullElseGet(settings.pageCacheBytes(), () -> RECENT.get(Path.of("/")));
  }

  /** The memory of the machine or, if it is less, of this JVM's container. */
  public static long totalMemory() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
  }

  /**
   * What no process has taken, of the machine and of each cgroup around this JVM, less what its own
   * heap may yet take.
   */
  static long capacity(Path root, long maxHeap) {
    long free =
        number(root.resolve("proc/meminfo"), "MemAvailable:")
            .map(kibibytes -> kibibytes << 10)
            .orElseGet(PageCache::totalMemory);
    for (String line : lines(root.resolve("proc/self/cgroup"))) {
      for (Cgroups version : VERSIONS) {
        Matcher member = version.membership.matcher(line);
        if (member.matches()) {
          free = Math.min(free, freeIn(version, root.resolve(version.mount), member.group(1)));
        }
      }
    }
    long touched = number(root.resolve("proc/self/status"), "RssAnon:").orElse(0L) << 10;
    return Math.max(LEAST, free - Math.max(0, maxHeap - touched));
  }

  /** A container may see its own group at the mount, and none of the folders below. */
  private static long freeIn(Cgroups version, Path mount, String own) {
    long free = Long.MAX_VALUE;
    for (Path group = mount.resolve(own);
        group != null && group.startsWith(mount);
        group = group.getParent()) {
      Path usage = group.resolve("memory.stat");
      long left =
          number(group.resolve(version.limit), "")
              .map(
                  limit ->
                      limit
                          - version.pinned.stream()
                              .mapToLong(name -> number(usage, name + " ").orElse(0L))
                              .sum())
              .orElse(Long.MAX_VALUE);
      free = Math.min(free, left);
    }
    return free;
  }

  private static Optional<Long> number(Path file, String label) {
    return lines(file).stream()
        .filter(line -> line.startsWith(label))
        .map(line -> line.substring(label.length()).replace("kB", "").strip())
        .filter(digits -> digits.matches("\\d{1,18}"))
        .map(Long::valueOf)
        .findFirst();
  }

  /** Only Linux has these files, and a container may hide some. */
  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      return List.of();
    }
  }
}
