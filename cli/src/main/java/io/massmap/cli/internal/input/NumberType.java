package io.massmap.cli.internal.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The first of bigint, double, decimal and string that keeps every digit of some JSON numbers. */
final class NumberType {
  static final int MAX_DECIMAL_DIGITS = 38;

  /** As many as a program needs to print any double. */
  private static final int MAX_DOUBLE_DIGITS = 17;

  /** Every number of so many digits survives as a normal double. */
  private static final int SAFE_DOUBLE_DIGITS = 15;

  private boolean areIntegers = true;
  private boolean fitLong = true;
  private boolean fitDouble = true;
  private boolean fitDecimal = true;
  private long wholeDigits;
  private int scale;

  void add(JsonNumber number) {
    areIntegers &= number.isInteger();
    if (!number.isFinite()) {
      fitDecimal = false;
      return;
    }
    try {
      BigDecimal exact = new BigDecimal(number.text());
      fitLong &= number.isInteger() && exact.unscaledValue().bitLength() < Long.SIZE;
      fitDouble = fitDouble && isDouble(number, exact);
      wholeDigits = Math.max(wholeDigits, (long) exact.precision() - exact.scale());
      scale = Math.max(scale, exact.scale());
    } catch (NumberFormatException hugeExponent) {
      fitDouble = false;
      fitDecimal = false;
    }
  }

  boolean areIntegers() {
    return areIntegers;
  }

  /** As in Spark's JSON notation. */
  String name() {
    if (isLong()) {
      return "long";
    }
    if (isDouble()) {
      return "double";
    }
    return isDecimal() ? "decimal(%d,%d)".formatted(wholeDigits + scale, scale) : "string";
  }

  /** Returns one of the numbers as a value of this type. */
  Object conform(JsonNumber number) {
    if (isLong()) {
      return Long.parseLong(number.text());
    }
    if (isDouble()) {
      return number.toDouble();
    }
    return isDecimal() ? new BigDecimal(number.text()) : number.text();
  }

  private boolean isLong() {
    return areIntegers && fitLong;
  }

  private boolean isDouble() {
    return !areIntegers && fitDouble;
  }

  private boolean isDecimal() {
    return fitDecimal && wholeDigits + scale <= MAX_DECIMAL_DIGITS;
  }

  /** Whether the nearest double, printed to as many digits, is this number again. */
  private static boolean isDouble(JsonNumber number, BigDecimal exact) {
    double nearest = number.toDouble();
    int digits = (number.isInteger() ? exact : exact.stripTrailingZeros()).precision();
    if (digits > MAX_DOUBLE_DIGITS || Double.isInfinite(nearest)) {
      return false;
    }
    return (digits <= SAFE_DOUBLE_DIGITS && Math.abs(nearest) >= Double.MIN_NORMAL)
        || new BigDecimal(nearest, new MathContext(digits, RoundingMode.HALF_EVEN)).compareTo(exact)
            == 0;
  }
}
