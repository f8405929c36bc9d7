package io.massmap.format.internal.vector;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The numbers that a vector file can hold. */
public enum ElementType {
  BYTE(1, "i1"),
  UBYTE(1, "u1"),
  SHORT(2, "i2"),
  INT(4, "i4"),
  LONG(8, "i8"),
  HALF(2, "f2"),
  FLOAT(4, "f4"),
  DOUBLE(8, "f8");

  private final int size;
  private final String numpyCode;

  ElementType(int size, String numpyCode) {
    this.size = size;
    this.numpyCode = numpyCode;
  }

  public static Optional<ElementType> ofLabel(String label) {
    return Arrays.stream(values()).filter(type -> type.label().equalsIgnoreCase(label)).findAny();
  }

  static Optional<ElementType> ofNumpy(String code) {
    return Arrays.stream(values()).filter(type -> type.numpyCode.equals(code)).findAny();
  }

  /** Widens the bits of a half-precision number, which loses nothing. */
  public static float halfToFloat(short half) {
    int sign = (half & 0x8000) << 16;
    int magnitude = (half & 0x7fff) << 13;
    if ((half & 0x7c00) == 0x7c00) {
      return Float.intBitsToFloat(sign | 0x7f800000 | magnitude);
    }
    // Multiplying moves the exponent's bias, and normalizes a subnormal number too.
    return Float.intBitsToFloat(sign | magnitude) * 0x1p112f;
  }

  /** In bytes. */
  public int size() {
    return size;
  }

  /** The name in options and manifests. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
