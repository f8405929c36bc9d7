package io.massmap.format.internal.vector;

import io.massmap.format.DamagedFileException;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.Limits;
import io.massmap.format.internal.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The header of NumPy's {@code .npy} files, in versions 1 to 3. */
public final class NpyHeader {
  private static final byte[] MAGIC = "\u0093NUMPY".getBytes(StandardCharsets.ISO_8859_1);
  private static final int LONGEST_PREAMBLE = MAGIC.length + 2 + Integer.BYTES;
  private static final Pattern TYPE = member("descr", "(?:['\"]([<>|=]?)([^'\"]*+)['\"]|\\[)");
  private static final Pattern ORDER = member("fortran_order", "(True|False)");
  private static final Pattern SHAPE = member("shape", "\\(([\\d\\sL,]{0,500})\\)");

  private NpyHeader() {}

  public static boolean isAtStartOf(Bytes file) {
    return file.length() >= MAGIC.length
        && file.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC));
  }

  /** Returns the layout that a file's header gives, having checked it against the file's size. */
  public static VectorLayout read(Bytes file) {
    if (!isAtStartOf(file)) {
      throw new DamagedFileException(file.name(), "it does not start with a NumPy header");
    }
    ByteBuffer preamble = file.slice(0, LONGEST_PREAMBLE);
    int version = preamble.get(MAGIC.length) & 0xff;
    if (version < 1 || version > 3) {
      throw UnsupportedFormatException.ofVersion(file.name(), version, 3);
    }
    int start = version == 1 ? LONGEST_PREAMBLE - Short.BYTES : LONGEST_PREAMBLE;
    int length =
        version == 1 ? preamble.getChar(MAGIC.length + 2) : preamble.getInt(MAGIC.length + 2);
    if (length < 0 || length > Limits.MAX_INFO_SIZE) {
      throw new DamagedFileException(
          file.name(), "its header claims more than the 1 MiB that one may have");
    }
    String header = StandardCharsets.ISO_8859_1.decode(file.slice(start, length)).toString();

    Matcher type = find(TYPE, header, file);
    List<Long> extents = extents(find(SHAPE, header, file).group(1), file);
    VectorShape shape = shape(elementType(type.group(2), file), extents, file);
    long offset = (long) start + length;
    long data = file.length() - offset;
    if (data / shape.rowSize() != extents.get(0) || data % shape.rowSize() != 0) {
      throw new DamagedFileException(
          file.name(),
          "its header says %d rows x %d bytes (%s), but %d bytes - header %d = %d"
              .formatted(extents.get(0), shape.rowSize(), shape, file.length(), offset, data));
    }
    boolean isColumnMajor =
        find(ORDER, header, file).group(1).equals("True") && shape.dimension() > 1;
    return new VectorLayout(
        shape, type.group(1).equals(">"), offset, extents.get(0), isColumnMajor);
  }

  private static ElementType elementType(@Nullable String code, Bytes file) {
    return ElementType.ofNumpy(String.valueOf(code))
        .orElseThrow(
            () ->
                new UnsupportedFormatException(
                    "%s holds %s, which is not supported. Convert it with astype() to int8, uint8, int16, int32, int64, float16, float32 or float64."
                        .formatted(
                            file.name(), code == null ? "a structured type" : nameOf(code))));
  }

  private static String nameOf(String code) {
    Matcher sized = Pattern.compile("([iufc])(\\d{1,2})").matcher(code);
    String name =
        sized.matches()
            ? Map.of("i", "int", "u", "uint", "f", "float", "c", "complex").get(sized.group(1))
                + 8 * Integer.parseInt(sized.group(2))
            : Map.of(
                    "b",
                    "bool",
                    "U",
                    "str",
                    "S",
                    "bytes",
                    "O",
                    "object",
                    "M",
                    "datetime64",
                    "m",
                    "timedelta64")
                .getOrDefault(code.isEmpty() ? "" : code.substring(0, 1), "the type");
    return name + " ('" + code + "')";
  }

  private static VectorShape shape(ElementType type, List<Long> extents, Bytes file) {
    if (extents.size() == 1) {
      return VectorShape.scalar(type);
    }
    if (extents.size() != 2 || extents.get(1) < 1 || extents.get(1) > VectorShape.MAX_DIMENSION) {
      throw new UnsupportedFormatException(
          "%s has the shape %s, which is not supported. Reshape it to (rows,), or to (rows, n) with n from 1 to %d."
              .formatted(file.name(), extents, VectorShape.MAX_DIMENSION));
    }
    return VectorShape.array(type, extents.get(1).intValue());
  }

  /** Python 2 wrote an L after a long number. */
  private static List<Long> extents(String tuple, Bytes file) {
    try {
      return Pattern.compile("[\\sL,]+")
          .splitAsStream(tuple)
          .filter(text -> !text.isEmpty())
          .map(Long::valueOf)
          .toList();
    } catch (NumberFormatException e) {
      throw new DamagedFileException(file.name(), "its header has the shape (" + tuple + ")", e);
    }
  }

  private static Matcher find(Pattern member, String header, Bytes file) {
    Matcher matcher = member.matcher(header);
    if (!matcher.find()) {
      throw new DamagedFileException(file.name(), "its header lacks descr, fortran_order or shape");
    }
    return matcher;
  }

  private static Pattern member(String name, String value) {
    return Pattern.compile("['\"]" + name + "['\"]\\s*+:\\s*+" + value);
  }
}
