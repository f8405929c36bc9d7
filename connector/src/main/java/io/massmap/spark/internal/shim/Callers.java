package io.massmap.spark.internal.shim;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;

/** Finds which of Spark's methods the current thread is in, where nothing else tells. */
public final class Callers {
  private Callers() {}

  /**
   * Takes a class's simple name and the start of a method's, as the rest differs between Sparks.
   */
  public static boolean include(String className, String method) {
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> isOf(frame, className, method)));
  }

  /**
   * The object on which such a method was called. The JVM knows it for certain only while the
   * method has a further use for it.
   */
  public static Optional<Object> receiverOf(String className, String method) {
    try {
      Class<?> liveFrame = Class.forName("java.lang.LiveStackFrame");
      Method newWalker = liveFrame.getMethod("getStackWalker");
      Method locals = liveFrame.getMethod("getLocals");
      newWalker.setAccessible(true);
      locals.setAccessible(true);
      List<StackFrame> calls =
          ((StackWalker) newWalker.invoke(null))
              .walk(frames -> frames.filter(frame -> isOf(frame, className, method)).toList());
      for (StackFrame call : calls) {
        Object receiver = ((Object[]) locals.invoke(call))[0];
        if (receiver != null && receiver.getClass().getName().equals(call.getClassName())) {
          return Optional.of(receiver);
        }
      }
      return Optional.empty();
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      return Optional.empty();
    }
  }

  private static boolean isOf(StackFrame frame, String className, String method) {
    return frame.getMethodName().startsWith(method)
        && frame.getClassName().startsWith("org.apache.spark.")
        && frame.getClassName().endsWith("." + className);
  }
}
