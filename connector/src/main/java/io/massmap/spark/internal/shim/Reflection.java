package io.massmap.spark.internal.shim;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ClassUtils;

/**
 * Calls methods to which later releases have added parameters, and those of libraries that may be
 * absent.
 */
public final class Reflection {
  private Reflection() {}

  /** Calls a method with its first arguments. */
  public static Object call(Object owner, String name, Object... first) {
    Map<Integer, Object> arguments = new HashMap<>();
    IntStream.range(0, first.length).forEach(i -> arguments.put(i, first[i]));
    return callWith(owner, name, arguments);
  }

  /**
   * Passes some arguments by their positions. The others get their defaults, for which Scala's
   * compiler makes methods, and a flag that has none is off.
   */
  static Object callWith(Object owner, String name, Map<Integer, Object> given) {
    Method method =
        Arrays.stream(owner.getClass().getMethods())
            .filter(candidate -> candidate.getName().equals(name) && takes(candidate, given))
            .min(Comparator.comparingInt(Method::getParameterCount))
            .orElseThrow(() -> new NoSuchMethodError(owner.getClass().getName() + "." + name));
    method.trySetAccessible();
    Object[] arguments = new Object[method.getParameterCount()];
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = given.containsKey(i) ? given.get(i) : defaultOf(owner, method, i);
    }
    return invoke(owner, method, arguments);
  }

  /** Calls a method that may return null. */
  public static Optional<Object> find(Object owner, String name, Object... first) {
    return Optional.ofNullable(call(owner, name, first));
  }

  /** Throws what the method does. */
  static Object invoke(Object owner, Method method, Object... arguments) {
    try {
      return method.invoke(owner, arguments);
    } catch (InvocationTargetException e) {
      throw Scala.raise(Objects.requireNonNull(e.getCause()));
    } catch (IllegalAccessException | IllegalArgumentException e) {
      throw new LinkageError("This Spark has another " + method, e);
    }
  }

  private static boolean takes(Method method, Map<Integer, Object> given) {
    Class<?>[] types = method.getParameterTypes();
    return given.entrySet().stream()
        .allMatch(
            argument ->
                argument.getKey() < types.length
                    && ClassUtils.primitiveToWrapper(types[argument.getKey()])
                        .isInstance(argument.getValue()));
  }

  private static Object defaultOf(Object owner, Method method, int position) {
    try {
      return invoke(
          owner, owner.getClass().getMethod(method.getName() + "$default$" + (position + 1)));
    } catch (NoSuchMethodException e) {
      if (method.getParameterTypes()[position] == boolean.class) {
        return false;
      }
      throw new LinkageError("This Spark has another " + method, e);
    }
  }
}
