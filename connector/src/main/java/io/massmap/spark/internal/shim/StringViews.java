package io.massmap.spark.internal.shim;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * A string for each row of a batch, which is pointed at other bytes in the next. For one thread.
 *
 * <p>Spark 4 starts every new string with four volatile writes, which take a sixth of a join that
 * returns two of them. On a Spark whose strings have other fields than those, each is made anew.
 */
public final class StringViews {
  private static final UTF8String FRESH = UTF8String.fromBytes(new byte[0]);
  private static final boolean REUSES =
      Arrays.stream(UTF8String.class.getDeclaredFields())
          .filter(field -> !Modifier.isStatic(field.getModifiers()))
          .map(Field::getName)
          .collect(Collectors.toSet())
          .equals(
              Set.of(
                  "base",
                  "offset",
                  "numBytes",
                  "numChars",
                  "numBytesValid",
                  "isValid",
                  "isFullAscii"));

  private final UTF8String[] views;

  /** Loaded only if strings have these fields. */
  private static final class Fields {
    static final VarHandle OFFSET = of("offset");
    static final VarHandle LENGTH = of("numBytes");

    // What a string remembers of its bytes.
    static final VarHandle CHARACTERS = of("numChars");
    static final VarHandle VALID_BYTES = of("numBytesValid");
    static final VarHandle VALIDITY = of("isValid");
    static final VarHandle ASCII = of("isFullAscii");

    private static VarHandle of(String name) {
      try {
        return MethodHandles.privateLookupIn(UTF8String.class, MethodHandles.lookup())
            .unreflectVarHandle(UTF8String.class.getDeclaredField(name));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Cannot reach the fields of UTF8String", e);
      }
    }

    static boolean remembersNothing(UTF8String view) {
      return (int) CHARACTERS.get(view) == (int) CHARACTERS.get(FRESH)
          && (int) VALID_BYTES.get(view) == (int) VALID_BYTES.get(FRESH)
          && VALIDITY.get(view) == VALIDITY.get(FRESH)
          && ASCII.get(view) == ASCII.get(FRESH);
    }
  }

  public StringViews(int rows) {
    this.views = new UTF8String[REUSES ? rows : 0];
  }

  /** Returns a view that is valid until this row is asked for with other bytes. */
  @SuppressWarnings("ReferenceEquality") // The same array, not an equal one.
  public UTF8String get(int row, byte[] data, int start, int length) {
    if (!REUSES) {
      return UTF8String.fromBytes(data, start, length);
    }
    UTF8String view = views[row];
    if (view == null || view.getBaseObject() != data || !Fields.remembersNothing(view)) {
      return renew(row, data, start, length);
    }
    Fields.OFFSET.set(view, (long) Platform.BYTE_ARRAY_OFFSET + start);
    Fields.LENGTH.set(view, length);
    return view;
  }

  private UTF8String renew(int row, byte[] data, int start, int length) {
    views[row] = UTF8String.fromBytes(data, start, length);
    return views[row];
  }
}
