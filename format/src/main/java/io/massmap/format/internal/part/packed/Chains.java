package io.massmap.format.internal.part.packed;

import io.massmap.format.internal.part.Probes;

/**
 * Goes through every row that some probes may find, where rows share a hash: the one in the hash's
 * slot, and then those in extra slots. For one thread.
 */
final class Chains {
  /** A probe for each row of the last {@link #fill}, which holds its slot in place of a hash. */
  final Probes rows = new Probes();

  /** The number of the probe that each of the {@link #rows} is for. */
  final int[] probeNumbers;

  private final int[] firstSlots;
  private final int[] counts;
  private final int[] nextSlots;
  private Probes probes = rows;
  private int offset;
  private int chain;
  private int end;

  /** How many rows of the current chain have been given. */
  private int given;

  Chains(int capacity) {
    this.probeNumbers = new int[capacity];
    this.firstSlots = new int[capacity];
    this.counts = new int[capacity];
    this.nextSlots = new int[capacity];
  }

  void set(int number, int firstSlot, int count, int nextSlot) {
    firstSlots[number] = firstSlot;
    counts[number] = count;
    nextSlots[number] = nextSlot;
  }

  /** Begins the chains in {@code [from, to)}. Chain 0 is for the probe {@code first}. */
  void start(Probes batch, int first, int from, int to) {
    probes = batch;
    offset = first;
    chain = from;
    end = to;
    given = 0;
  }

  void clear() {
    chain = end;
    rows.clear(probes.keys);
  }

  void skipRestOf(int probe) {
    if (chain < end && probe == offset + chain) {
      given = counts[chain];
    }
  }

  /** Puts the next rows in {@link #rows}, which is empty if none is left. */
  void fill() {
    rows.clear(probes.keys);
    while (chain < end && rows.size < probeNumbers.length) {
      if (given == counts[chain]) {
        chain++;
        given = 0;
      } else {
        int probe = offset + chain;
        probeNumbers[rows.size] = probe;
        rows.add(
            probes.keyNumbers[probe],
            given == 0 ? firstSlots[chain] : nextSlots[chain] + given - 1,
            probes.files[probe]);
        given++;
      }
    }
  }
}
