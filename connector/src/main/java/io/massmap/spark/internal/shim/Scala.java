package io.massmap.spark.internal.shim;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import scala.Option;
import scala.collection.immutable.List$;
import scala.reflect.ClassTag$;

/** Conversions that compile against both Scala 2.12 and 2.13. */
public final class Scala {
  private Scala() {}

  /** Returns a Scala {@code List}, which is a {@code Seq} under either version's meaning. */
  public static <T> scala.collection.immutable.List<T> seq(List<? extends T> elements) {
    scala.collection.immutable.List<T> seq = List$.MODULE$.empty();
    for (int i = elements.size() - 1; i >= 0; i--) {
      seq = seq.<T>$colon$colon(elements.get(i));
    }
    return seq;
  }

  public static <T> List<T> list(scala.collection.Iterable<? extends T> elements) {
    List<T> list = new ArrayList<>();
    elements.foreach(list::add);
    return list;
  }

  /** Spark's map lists its names in lower case, but those of Hadoop settings are case-sensitive. */
  public static Map<String, String> options(
      scala.collection.immutable.Map<String, String> options) {
    Map<String, String> map = new LinkedHashMap<>();
    (options instanceof CaseInsensitiveMap<String> ignoring ? ignoring.originalMap() : options)
        .foreach(entry -> map.put(entry._1(), entry._2()));
    return map;
  }

  public static <K, V> scala.collection.immutable.Map<K, V> immutableMap(Map<K, V> entries) {
    scala.collection.immutable.ListMap<K, V> map = new scala.collection.immutable.ListMap<>();
    for (Map.Entry<K, V> entry : entries.entrySet()) {
      map = map.<V>updated(entry.getKey(), entry.getValue());
    }
    return map;
  }

  public static <T> Optional<T> optional(Option<T> option) {
    return option.isDefined() ? Optional.of(option.get()) : Optional.empty();
  }

  /**
   * Throws one of Spark's exceptions, which only Java takes for a checked one. It never returns.
   */
  @SuppressWarnings("unchecked") // The cast is erased.
  public static <E extends Throwable> RuntimeException raise(Throwable exception) throws E {
    throw (E) exception;
  }

  /** Reads a member that one of Spark's classes, or a class above it, keeps private. */
  public static Object privateValue(Object owner, String name) {
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          try {
            field.setAccessible(true);
            return field.get(owner);
          } catch (IllegalAccessException e) {
            throw new LinkageError("Cannot read " + field, e);
          }
        }
      }
    }
    throw new LinkageError("This Spark's " + owner.getClass().getName() + " has no " + name);
  }

  /** An iterator whose elements are valid only until the next call of {@code hasNext}. */
  public static <T> scala.collection.Iterator<T> iterator(
      java.util.function.BooleanSupplier advance, Supplier<T> current) {
    return new scala.collection.AbstractIterator<T>() {
      private boolean ready;

      @Override
      public boolean hasNext() {
        ready = ready || advance.getAsBoolean();
        return ready;
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        ready = false;
        return current.get();
      }
    };
  }

  /** Turns the elements of one partition into others. */
  public interface PartitionFunction extends Serializable {
    scala.collection.Iterator<?> apply(scala.collection.Iterator<?> input);
  }

  /**
   * Unlike {@code RDD.mapPartitions}, this does not serialize the function once more to test it.
   */
  public static <T> RDD<Object> mapPartitions(RDD<T> input, PartitionFunction function) {
    return input.mapPartitionsInternal(new Adapter<>(function), false, ClassTag$.MODULE$.Object());
  }

  private record Adapter<T>(PartitionFunction function)
      implements scala.Function1<scala.collection.Iterator<T>, scala.collection.Iterator<Object>>,
          Serializable {
    @Override
    @SuppressWarnings("unchecked") // A Scala iterator is covariant.
    public scala.collection.Iterator<Object> apply(scala.collection.Iterator<T> input) {
      return (scala.collection.Iterator<Object>) function.apply(input);
    }
  }
}
