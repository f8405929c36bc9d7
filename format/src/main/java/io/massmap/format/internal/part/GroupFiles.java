package io.massmap.format.internal.part;

import io.massmap.format.internal.bytes.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The open file of each group of a batch. For one thread.
 *
 * @param <P> what a layout keeps for a file
 */
public final class GroupFiles<P> {
  private final IntFunction<@Nullable P> opener;
  private final Predicate<P> isResident;
  private final List<@Nullable P> files;

  /** The files that are empty or resident, and so need not be asked for again. */
  private final boolean[] settled;

  private int[] unsettled = new int[0];
  private boolean allResident;

  /**
   * Starts with no file open.
   *
   * @param opener gives a file by its number, or null if it is empty. It is asked for several files
   *     at once, from other threads. For a file that is not resident it is asked again in each
   *     batch, and may then give a mapped copy.
   */
  public GroupFiles(int count, IntFunction<@Nullable P> opener, Predicate<P> isResident) {
    this.opener = opener;
    this.isResident = isResident;
    this.files = new ArrayList<>(Collections.nCopies(count, null));
    this.settled = new boolean[count];
  }

  public void open(FileGroups groups) {
    if (unsettled.length < groups.count) {
      unsettled = new int[groups.files.length];
    }
    int count = 0;
    for (int group = 0; group < groups.count; group++) {
      if (!settled[groups.files[group]]) {
        unsettled[count++] = groups.files[group];
      }
    }
    allResident = true;
    if (count > 0) {
      Parallel.forEach(count, i -> open(unsettled[i]));
      for (int i = 0; i < count; i++) {
        allResident &= settled[unsettled[i]];
      }
    }
  }

  /** A file that has been opened, or null if it is empty. */
  public @Nullable P get(int file) {
    return files.get(file);
  }

  /** Runs a read for each of so many groups: in turn if all are resident, and otherwise at once. */
  public void read(int groups, IntConsumer read) {
    if (allResident) {
      for (int group = 0; group < groups; group++) {
        read.accept(group);
      }
    } else {
      Parallel.forEach(groups, read);
    }
  }

  private void open(int number) {
    P file = opener.apply(number);
    files.set(number, file);
    settled[number] = file == null || isResident.test(file);
  }
}
