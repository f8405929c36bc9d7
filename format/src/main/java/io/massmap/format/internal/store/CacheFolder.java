package io.massmap.format.internal.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The folder of a {@link LocalCache}: private to one user, with a file {@code DIGEST.LENGTH} for
 * each copy and {@code DIGEST.LENGTH.partial} for each that is on its way.
 */
final class CacheFolder {
  /** A change to the names or the locks needs a new version, and so another folder. */
  private static final String PREFIX = "massmap-cache-v1-";

  private static final String PARTIAL = ".partial";
  private static final Pattern NAME = Pattern.compile("([0-9a-f]{64})\\.(\\d{1,18})(\\.partial)?");
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rwx------");

  private final Path path;
  private final UserPrincipal user;
  private final CacheLocks locks;

  private record Listed(Path path, String digest, long length, boolean partial, FileTime used) {}

  CacheFolder(Path parent) throws IOException {
    // The owner of a new file is the user that the kernel sees, whatever user.name says.
    Path probe = Files.createTempFile(Files.createDirectories(parent), PREFIX, ".probe");
    try {
      user = Files.getOwner(probe);
    } finally {
      Files.delete(probe);
    }
    path = parent.resolve(PREFIX + user.getName().replaceAll("[^\\w.-]", "_"));
    makePrivate();
    locks = new CacheLocks(path.resolve("locks"));
  }

  CacheLocks locks() {
    return locks;
  }

  Path pathOf(StoredFile<?> file) {
    String name = file.digest() + "." + CachedCopy.lengthOf(file);
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("'" + file.digest() + "' is not a digest");
    }
    return path.resolve(name);
  }

  /** Whether there is a whole copy that this user made. Asking counts as a use. */
  boolean holds(StoredFile<?> file) throws IOException {
    Path copy = pathOf(file);
    try {
      if (Files.size(copy) != CachedCopy.lengthOf(file)
          || !Files.getOwner(copy, LinkOption.NOFOLLOW_LINKS).equals(user)) {
        return false;
      }
      Files.setAttribute(copy, "lastAccessTime", FileTime.from(Instant.now()));
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  /**
   * Evicts what is needed, least recently used first, and creates the partial file, whose name
   * reserves its room. The caller holds the accounts and the right to fetch the file.
   *
   * @return the partial file, or nothing if too much of the cache is in use
   */
  Optional<Path> reserve(StoredFile<?> file, long maxBytes) throws IOException {
    makePrivate();
    Path partial = path.resolve(pathOf(file).getFileName() + PARTIAL);
    Files.deleteIfExists(partial);
    Files.deleteIfExists(pathOf(file));
    List<Listed> all = list();
    long excess =
        all.stream().mapToLong(Listed::length).sum() + CachedCopy.lengthOf(file) - maxBytes;
    Map<Listed, CacheLocks.Held> victims = new HashMap<>();
    try {
      for (Listed listed : all) {
        CacheLocks.Held held =
            listed.partial || excess > 0 ? locks.tryEvicting(listed.digest) : null;
        if (held != null) {
          victims.put(listed, held);
          excess -= listed.length;
        }
      }
      for (Listed victim : victims.keySet()) {
        if (victim.partial || excess <= 0) {
          evict(victim.path);
        }
      }
    } finally {
      victims.values().forEach(CacheLocks.Held::close);
    }
    return excess > 0 ? Optional.empty() : Optional.of(Files.createFile(partial));
  }

  /** A deleted file keeps its blocks while any JVM has it mapped, unless it is emptied first. */
  private static void evict(Path file) throws IOException {
    try (RandomAccessFile content = new RandomAccessFile(file.toFile(), "rw")) {
      content.setLength(0);
    }
    Files.deleteIfExists(file);
  }

  /** Partial files come first: one that can be locked was left by a crash. */
  private List<Listed> list() throws IOException {
    List<Listed> all = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
      for (Path file : files) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches()) {
          FileTime used = lastUse(file);
          long length = Long.parseLong(name.group(2));
          all.add(new Listed(file, name.group(1), length, name.group(3) != null, used));
        }
      }
    }
    all.sort(Comparator.comparing((Listed listed) -> !listed.partial).thenComparing(Listed::used));
    return all;
  }

  /** A partial file may go at any moment, when its fetch fails. */
  private static FileTime lastUse(Path file) throws IOException {
    try {
      return Files.readAttributes(file, BasicFileAttributes.class).lastAccessTime();
    } catch (NoSuchFileException e) {
      return FileTime.fromMillis(0);
    }
  }

  /** Runs before each fetch too, since a cleaner of temporary files may have removed the folder. */
  private void makePrivate() throws IOException {
    if (!path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      throw new IOException("its file system has no POSIX permissions");
    }
    Files.createDirectories(path, PosixFilePermissions.asFileAttribute(PRIVATE));
    PosixFileAttributes found =
        Files.readAttributes(path, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    if (!found.isDirectory()
        || !found.owner().equals(user)
        || !found.permissions().equals(PRIVATE)) {
      throw new IOException(
          "%s must be a folder of %s with the permissions rwx------; remove it, or choose another folder"
              .formatted(path, user.getName()));
    }
  }
}
