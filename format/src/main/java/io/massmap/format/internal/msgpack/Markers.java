package io.massmap.format.internal.msgpack;

import java.util.Arrays;

/** The extent of a value, by its first byte. */
final class Markers {
  private static final byte[] SIZES = new byte[256];
  private static final byte[] CHILDREN = new byte[256];

  static {
    Arrays.fill(SIZES, 0x00, 0x80, (byte) 1);
    Arrays.fill(SIZES, 0xe0, 0x100, (byte) 1);
    for (int count = 0; count < 16; count++) {
      CHILDREN[0x80 + count] = (byte) (2 * count);
      CHILDREN[0x90 + count] = (byte) count;
    }
    for (int widthLog = 0; widthLog < 4; widthLog++) {
      SIZES[0xcc + widthLog] = (byte) (1 + (1 << widthLog));
      SIZES[0xd0 + widthLog] = (byte) (1 + (1 << widthLog));
    }
    SIZES[0xc0] = 1;
    SIZES[0xc2] = 1;
    SIZES[0xc3] = 1;
    SIZES[0xca] = 5;
    SIZES[0xcb] = 9;
  }

  private Markers() {}

  /** The size of a number, a boolean or a nil; 0 for any other type. */
  static int scalarSize(int marker) {
    return SIZES[marker];
  }

  /** The number of values inside a short array or map. */
  static int fixedChildren(int marker) {
    return CHILDREN[marker];
  }

  /** The width of the length that follows the marker of a long string, binary, array or map. */
  static int lengthWidth(int marker) {
    return switch (marker) {
      case 0xc4, 0xd9 -> 1;
      case 0xc5, 0xda, 0xdc, 0xde -> 2;
      case 0xc6, 0xdb, 0xdd, 0xdf -> 4;
      default -> throw MessagePackReader.unexpected("a value that massmap stores", marker);
    };
  }

  /** What that length counts: elements (1), pairs (2), or bytes (0). */
  static int childrenPerElement(int marker) {
    return marker >= 0xde ? 2 : marker >= 0xdc ? 1 : 0;
  }
}
