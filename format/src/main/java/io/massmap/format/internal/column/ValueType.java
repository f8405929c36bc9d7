package io.massmap.format.internal.column;

/** The physical type of a column's values. */
public enum ValueType {
  /** 0 or 1. */
  BOOLEAN,
  /** Also dates, times, intervals, and decimals of up to 18 digits. */
  INTEGER,
  /** The 32 bits, sign-extended. */
  FLOAT,
  /** The 64 bits. */
  DOUBLE,
  STRING,
  BINARY,
  /** Any other value, such as a nested one, as its MessagePack. */
  ENCODED;

  /** Whether a value is held as a {@code long}. The others are held as bytes. */
  public boolean isNumber() {
    return this == BOOLEAN || this == INTEGER || this == FLOAT || this == DOUBLE;
  }
}
