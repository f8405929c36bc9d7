package io.massmap.format.internal.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Collections;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;

/**
 * An object store's way to create a file only if it is absent. The file appears whole when its
 * stream is closed, which is also when the store tests the condition.
 */
final class ConditionalCreate {
  /** An option of S3A, and the capability that announces it. Hadoop has it since 3.4.2. */
  private static final String OPTION = "fs.option.create.conditional.overwrite";

  /** Google's connector needs no option: it sends the condition unless it is told to overwrite. */
  private static final String GOOGLE_SCHEME = "gs";

  /** S3A and Google's connector share no type of exception for a condition that failed. */
  private static final Pattern REFUSAL =
      Pattern.compile("(?i)RemoteFileChanged|FileAlreadyExists|precondition|conditionNotMet");

  /** S3 may turn both of two simultaneous requests away, and S3A does not repeat those. */
  private static final int ATTEMPTS = 3;

  private static final Map<FileSystem, Boolean> VERIFIED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final FileSystem fileSystem;

  ConditionalCreate(FileSystem fileSystem) {
    this.fileSystem = fileSystem;
  }

  /**
   * Whether the store keeps to the condition. Some that speak S3 ignore it or reject it, so each is
   * tried once, with a hidden file in {@code path}, of which nothing remains.
   */
  boolean works(Folder folder, Path path) throws IOException {
    if (!GOOGLE_SCHEME.equals(path.toUri().getScheme())
        && !fileSystem.hasPathCapability(path, OPTION)) {
      return false;
    }
    Boolean known = VERIFIED.get(fileSystem);
    if (known != null) {
      return known;
    }
    MissingFolders missing = MissingFolders.of(folder);
    try {
      boolean works = verify(path);
      VERIFIED.put(fileSystem, works);
      return works;
    } finally {
      missing.removeEmpty();
    }
  }

  /** Copies a file to a name, and returns false if that is taken, be it by this very call. */
  boolean copy(Path from, Path to) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        copyUninterrupted(from, to);
        return true;
      } catch (IOException e) {
        if (fileSystem.exists(to)) {
          return false;
        }
        if (attempt == ATTEMPTS || e instanceof InterruptedIOException) {
          throw e;
        }
      }
    }
  }

  private boolean verify(Path folder) throws IOException {
    for (int attempt = 1; ; attempt++) {
      Path probe = new Path(folder, "." + UUID.randomUUID());
      try {
        return refusesSecond(probe);
      } catch (InterruptedIOException e) {
        throw e;
      } catch (IllegalArgumentException | UnsupportedOperationException e) {
        // A file system that wraps another may pass on the capability, and not know the option.
        return false;
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          // If a plain file fails as well, the fault is not with the condition, and is reported.
          fileSystem.create(probe, true).close();
          return false;
        }
      } finally {
        fileSystem.delete(probe, false);
      }
    }
  }

  /** Both streams are open before the file exists, so only the store itself can refuse one. */
  private boolean refusesSecond(Path probe) throws IOException {
    FSDataOutputStream second;
    try (FSDataOutputStream first = create(probe)) {
      first.write(new byte[1]);
      second = create(probe);
    }
    try (second) {
      second.write(new byte[2]);
    } catch (IOException e) {
      if (!isRefusal(e)) {
        throw e;
      }
    }
    return fileSystem.getFileStatus(probe).getLen() == 1;
  }

  private static boolean isRefusal(Throwable failure) {
    return REFUSAL.matcher(failure.toString()).find()
        || (failure.getCause() != null && isRefusal(failure.getCause()));
  }

  /** Google's connector may store the start of a file if the thread that writes is interrupted. */
  private void copyUninterrupted(Path from, Path to) throws IOException {
    Runnable copy =
        () -> {
          try {
            copyWhole(from, to);
          } catch (IOException e) {
            throw new CompletionException(e);
          }
        };
    try {
      CompletableFuture.runAsync(copy, work -> new Thread(work, "massmap-publish").start()).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }

  /** Closing a stream publishes what it has been given, so one that fails is never closed. */
  private void copyWhole(Path from, Path to) throws IOException {
    try (InputStream in = fileSystem.open(from)) {
      FSDataOutputStream out = create(to);
      try {
        in.transferTo(out);
      } catch (Throwable e) {
        if (out.hasCapability(StreamCapabilities.ABORTABLE_STREAM)) {
          out.abort();
        }
        throw e;
      }
      out.close();
    }
  }

  private FSDataOutputStream create(Path file) throws IOException {
    if (!fileSystem.hasPathCapability(file, OPTION)) {
      return fileSystem.create(file, false);
    }
    FSDataOutputStreamBuilder<?, ?> builder = fileSystem.createFile(file);
    return builder.overwrite(false).recursive().must(OPTION, "true").build();
  }
}
