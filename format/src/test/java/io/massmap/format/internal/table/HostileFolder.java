package io.massmap.format.internal.table;

import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.store.FileStamp;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.FolderEntry;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A folder that fails at chosen steps, and records at which it did. */
final class HostileFolder implements Folder {
  /** Where a failure can be injected. */
  enum Step {
    LIST,
    OPEN,
    MODIFIED,
    CREATE,
    WRITE,
    CLOSE,
    BEFORE_PUBLISH,
    AFTER_PUBLISH,
    DELETE
  }

  /** How a step fails. Some file system clients fail with unchecked exceptions. */
  enum Failure {
    CHECKED,
    UNCHECKED,
    ERROR,
    /** The step goes on, and whatever next heeds the thread's flag fails. */
    INTERRUPT
  }

  private final Folder real;
  private final Failure failure;
  private final List<Step> fired = new ArrayList<>();
  private Predicate<Step> fails = step -> false;
  private boolean repeatsPublish;

  HostileFolder(Folder real, Failure failure) {
    this.real = real;
    this.failure = failure;
  }

  /** The test is asked once at each step, in order. */
  synchronized HostileFolder failing(Predicate<Step> test) {
    fails = test;
    fired.clear();
    return this;
  }

  /** Publishes twice, and so finds the name taken, as a client whose first answer was lost. */
  HostileFolder repeatingPublish() {
    repeatsPublish = true;
    return this;
  }

  synchronized List<Step> fired() {
    return List.copyOf(fired);
  }

  @Override
  public String location() {
    return real.location();
  }

  @Override
  public Optional<Folder> parent() {
    return real.parent();
  }

  @Override
  public Folder subfolder(String name) {
    return real.subfolder(name);
  }

  @Override
  public Folder resolved() throws IOException {
    return real.resolved();
  }

  @Override
  public boolean exists() throws IOException {
    return real.exists();
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    reach(Step.LIST);
    return real.list(subfolder);
  }

  @Override
  public List<FolderEntry> children(String subfolder) throws IOException {
    reach(Step.LIST);
    return real.children(subfolder);
  }

  @Override
  public RangedBytes open(String name) throws IOException {
    reach(Step.OPEN);
    return real.open(name);
  }

  @Override
  public OutputStream create(String name) throws IOException {
    reach(Step.CREATE);
    return new FilterOutputStream(real.create(name)) {
      private boolean hasBegun;

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        if (!hasBegun) {
          hasBegun = true;
          reach(Step.WRITE);
        }
      }

      @Override
      public void close() throws IOException {
        super.close();
        reach(Step.CLOSE);
      }
    };
  }

  @Override
  public boolean publish(String from, String to) throws IOException {
    reach(Step.BEFORE_PUBLISH);
    boolean published = real.publish(from, to);
    reach(Step.AFTER_PUBLISH);
    return repeatsPublish ? real.publish(from, to) : published;
  }

  @Override
  public boolean publishesAtomically() throws IOException {
    return real.publishesAtomically();
  }

  @Override
  public FileStamp stamp(String name) throws IOException {
    return real.stamp(name);
  }

  @Override
  public Instant modified(String name) throws IOException {
    reach(Step.MODIFIED);
    return real.modified(name);
  }

  @Override
  public void replace(String from, String to) throws IOException {
    real.replace(from, to);
  }

  @Override
  public void delete(String name) throws IOException {
    reach(Step.DELETE);
    real.delete(name);
  }

  @Override
  public void deleteIfEmpty(String subfolder) throws IOException {
    reach(Step.DELETE);
    real.deleteIfEmpty(subfolder);
  }

  private synchronized void reach(Step step) throws IOException {
    if (fails.test(step)) {
      fired.add(step);
      String message = "injected at " + step;
      switch (failure) {
        case CHECKED -> throw new IOException(message);
        case UNCHECKED -> throw new IllegalStateException(message);
        case ERROR -> throw new OutOfMemoryError(message);
        case INTERRUPT -> Thread.currentThread().interrupt();
      }
    }
  }
}
