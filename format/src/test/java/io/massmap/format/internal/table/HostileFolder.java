package io.massmap.format.internal.table;

import io.massmap.format.internal.bytes.RangedBytes;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.Stamp;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A folder that fails at chosen steps, and records which of those were reached. */
final class HostileFolder implements Folder {
  /** Where a failure can be injected. */
  enum Fault {
    CREATE,
    CLOSE,
    BEFORE_PUBLISH,
    AFTER_PUBLISH,
    /** Publishes, and then reports the name as taken, as a client that repeats a request does. */
    REPEATED_PUBLISH,
    OPEN,
    DELETE
  }

  private final Folder real;
  private final boolean unchecked;
  private final Set<Fault> faults;
  private final Set<Fault> fired = EnumSet.noneOf(Fault.class);

  HostileFolder(Folder real, boolean unchecked, Fault... faults) {
    this.real = real;
    this.unchecked = unchecked;
    this.faults = Set.of(faults);
  }

  Set<Fault> fired() {
    return fired;
  }

  @Override
  public String location() {
    return real.location();
  }

  @Override
  public List<String> list(String subfolder) throws IOException {
    return real.list(subfolder);
  }

  @Override
  public RangedBytes open(String name) throws IOException {
    reach(Fault.OPEN);
    return real.open(name);
  }

  @Override
  public OutputStream create(String name) throws IOException {
    reach(Fault.CREATE);
    return new FilterOutputStream(real.create(name)) {
      @Override
      public void close() throws IOException {
        super.close();
        reach(Fault.CLOSE);
      }
    };
  }

  @Override
  public boolean publish(String from, String to) throws IOException {
    reach(Fault.BEFORE_PUBLISH);
    boolean published = real.publish(from, to);
    reach(Fault.AFTER_PUBLISH);
    if (faults.contains(Fault.REPEATED_PUBLISH)) {
      fired.add(Fault.REPEATED_PUBLISH);
      return real.publish(from, to);
    }
    return published;
  }

  @Override
  public boolean publishesAtomically() throws IOException {
    return real.publishesAtomically();
  }

  @Override
  public Stamp stamp(String name) throws IOException {
    return real.stamp(name);
  }

  @Override
  public Instant modified(String name) throws IOException {
    return real.modified(name);
  }

  @Override
  public void replace(String from, String to) throws IOException {
    real.replace(from, to);
  }

  @Override
  public void delete(String name) throws IOException {
    reach(Fault.DELETE);
    real.delete(name);
  }

  private void reach(Fault step) throws IOException {
    if (faults.contains(step)) {
      fired.add(step);
      if (unchecked) {
        throw new IllegalStateException("injected at " + step);
      }
      throw new IOException("injected at " + step);
    }
  }
}
