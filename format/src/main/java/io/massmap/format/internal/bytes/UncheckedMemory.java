package io.massmap.format.internal.bytes;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.ref.Reference;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The only reads of memory that the JVM does not check one by one. Each call checks its bounds
 * once, for a whole batch.
 */
final class UncheckedMemory {
  /** From this release on, the JVM warns of such reads unless it was told to allow them. */
  private static final int FIRST_JAVA_THAT_WARNS = 24;

  /** Null on a JVM that denies the access. */
  private static final @Nullable Access ACCESS = findAccess();

  /** A record, because the compiler takes a record's fields for constants. */
  private record Access(MethodHandle getLong, long addressField) {}

  private UncheckedMemory() {}

  static boolean canRead(ByteBuffer buffer) {
    return ACCESS != null && buffer.isDirect();
  }

  /** Does what {@link FixedRecords#gather} describes, for records that start at {@code first}. */
  static void gather(ByteBuffer source, long first, int size, Gather gather, byte[] target) {
    int[] words = gather.words;
    int[] numbers = gather.numbers;
    long low = words[0];
    long high = words[words.length - 1];
    int highest = 0;
    int signs = 0;
    for (int i = gather.from; i < gather.to; i++) {
      highest = Math.max(highest, numbers[i]);
      signs |= numbers[i];
    }
    Objects.checkFromToIndex(
        first | signs >> 31, first + (long) highest * size + high + Long.BYTES, source.limit());
    long address = getLong(source, Objects.requireNonNull(ACCESS).addressField) + first;
    for (int from = gather.from; from < gather.to; from += Gather.STRIDE) {
      int to = Math.min(from + Gather.STRIDE, gather.to);
      int at = gather.startOf(from);
      // Both ends at once, so that the processor waits for all the cache misses together.
      for (int i = from, start = at; i < to; i++, start += gather.stride) {
        long record = address + (long) numbers[i] * size;
        Words.putLong(target, start + (int) low, getLong(null, record + low));
        Words.putLong(target, start + (int) high, getLong(null, record + high));
      }
      for (int word = 1; word < words.length - 1; word++) {
        long offset = Math.max(low, Math.min(high, words[word]));
        for (int i = from, start = at + words[word]; i < to; i++, start += gather.stride) {
          Words.putLong(target, start, getLong(null, address + offset + (long) numbers[i] * size));
        }
      }
    }
    Reference.reachabilityFence(source);
  }

  private static long getLong(@Nullable Object base, long offset) {
    try {
      return (long) Objects.requireNonNull(ACCESS).getLong.invokeExact(base, offset);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("Reading memory throws no checked exception", e);
    }
  }

  private static @Nullable Access findAccess() {
    boolean isAllowed =
        System.getProperty(
                "sun.misc.unsafe.memory.access",
                Runtime.version().feature() < FIRST_JAVA_THAT_WARNS ? "allow" : "warn")
            .equals("allow");
    if (!isAllowed || ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
      return null;
    }
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      java.lang.reflect.Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object addressField =
          type.getMethod("objectFieldOffset", java.lang.reflect.Field.class)
              .invoke(unsafe, Buffer.class.getDeclaredField("address"));
      MethodType signature = MethodType.methodType(long.class, Object.class, long.class);
      return new Access(
          MethodHandles.lookup().findVirtual(type, "getLong", signature).bindTo(unsafe),
          (Long) addressField);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }
}
