package io.massmap.format.internal.part.packed.encoding;

import java.util.Arrays;
import java.util.OptionalInt;

/** Finds whether a column of floating-point numbers can be {@link ScaledNumbers}. */
final class Scaling {
  private static final int MAX_EXCEPTIONS = 256;

  /** Integers below this are exact as doubles, so scaling one further changes no quotient. */
  private static final double EXACT = 0x1p53;

  private final boolean isFloat;

  /** A larger integer would save too few bits. */
  private final double limit;

  /** More than the relative error of a value and of one multiplication. */
  private final double tolerance;

  private final DistinctNumbers exceptions = new DistinctNumbers(MAX_EXCEPTIONS);

  /** The range of the integers, by the least exponent at which each gives its value. */
  private final long[] least = new long[ScaledNumbers.MAX_EXPONENT + 1];

  private final long[] greatest = new long[ScaledNumbers.MAX_EXPONENT + 1];
  private int exponent;
  private long base;

  /** What {@link #scale} found last. */
  private long integer;

  Scaling(boolean isFloat) {
    this.isFloat = isFloat;
    this.limit = isFloat ? 0x1p23 : 0x1p48;
    this.tolerance = isFloat ? 0x1p-22 : 0x1p-51;
    Arrays.fill(least, Long.MAX_VALUE);
    Arrays.fill(greatest, Long.MIN_VALUE);
  }

  void observe(long bits) {
    if (exceptions.isComplete()) {
      int own = scale(bits);
      if (own < 0) {
        exceptions.add(bits);
      } else {
        least[own] = Math.min(least[own], integer);
        greatest[own] = Math.max(greatest[own], integer);
        exponent = Math.max(exponent, own);
      }
    }
  }

  /** Ends the observations, and returns the bits that a code needs, unless scaling fails. */
  OptionalInt finish() {
    long top = Long.MIN_VALUE;
    base = Long.MAX_VALUE;
    for (int own = 0; own <= exponent; own++) {
      long factor = ScaledNumbers.powerOfTen(exponent - own);
      if (least[own] <= greatest[own]) {
        if (Math.max(-least[own], greatest[own]) * (double) factor >= EXACT) {
          return OptionalInt.empty();
        }
        base = Math.min(base, least[own] * factor);
        top = Math.max(top, greatest[own] * factor);
      }
    }
    return exceptions.isComplete() && base <= top
        ? OptionalInt.of(BitField.widthOf(top - base + exceptions.size()))
        : OptionalInt.empty();
  }

  /** The bits that the list of exceptions takes. */
  long exceptionBits() {
    return (long) Long.SIZE * exceptions.size();
  }

  ScaledNumbers encoding(BitField code) {
    return new ScaledNumbers(code, base, exponent, exceptions.values());
  }

  /** The code of a value that was observed. */
  long encode(long bits) {
    int own = scale(bits);
    return own < 0
        ? exceptions.add(bits)
        : integer * ScaledNumbers.powerOfTen(exponent - own) - base + exceptions.size();
  }

  /** Returns the least exponent at which an integer gives exactly these bits, or -1. */
  private int scale(long bits) {
    double value = isFloat ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    for (int own = 0; own <= ScaledNumbers.MAX_EXPONENT; own++) {
      double power = (double) ScaledNumbers.powerOfTen(own);
      double scaled = value * power;
      if (!(Math.abs(scaled) < limit)) {
        break;
      }
      // A division is slow, so it is only for a product that is nearly whole.
      if (Math.abs(scaled - Math.rint(scaled)) <= Math.abs(scaled) * tolerance) {
        integer = (long) Math.rint(scaled);
        if (ScaledNumbers.bitsOf(integer, power, isFloat) == bits) {
          return own;
        }
      }
    }
    return -1;
  }
}
