package io.massmap.spark.internal.shim;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds which of Spark's methods the current thread is in, where nothing else tells. */
public final class Callers {
  private Callers() {}

  /**
   * Matches a class's simple name and the start of a method's, as the rest differs between Sparks.
   */
  public static boolean include(String className, String method) {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> isOf(frame, className, method)));
  }

  /** Whether this thread is in one such method that another has called itself. */
  public static boolean includeCall(
      String callerClass, String caller, String className, String method) {
    List<StackFrame> frames = StackWalker.getInstance().walk(Stream::toList);
    return IntStream.range(1, frames.size())
        .anyMatch(
            i ->
                isOf(frames.get(i - 1), className, method)
                    && isOf(frames.get(i), callerClass, caller));
  }

  /** The object on which such a method was called. See {@link #localsOf}. */
  public static Optional<Object> receiverOf(String className, String method) {
    return localsOf(className, method).stream()
        .filter(local -> local.getClass().getName().endsWith("." + className))
        .findFirst();
  }

  /**
   * The receivers and the variables of the calls of such a method. The JVM knows each for certain
   * only while the method has a further use for it.
   */
  static List<Object> localsOf(String className, String method) {
    try {
      Class<?> liveFrame = Class.forName("java.lang.LiveStackFrame");
      Method newWalker = liveFrame.getMethod("getStackWalker");
      Method locals = liveFrame.getMethod("getLocals");
      newWalker.setAccessible(true);
      locals.setAccessible(true);
      List<StackFrame> calls =
          ((StackWalker) newWalker.invoke(null))
              .walk(frames -> frames.filter(frame -> isOf(frame, className, method)).toList());
      List<Object> all = new ArrayList<>();
      for (StackFrame call : calls) {
        Arrays.stream((Object[]) locals.invoke(call)).filter(Objects::nonNull).forEach(all::add);
      }
      return all;
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      return List.of();
    }
  }

  private static boolean isOf(StackFrame frame, String className, String method) {
    return frame.getMethodName().startsWith(method)
        && frame.getClassName().startsWith("org.apache.spark.")
        && frame.getClassName().endsWith("." + className);
  }
}
