package io.massmap.spark.internal.shim;

import java.util.Map;

/**
 * The options of the {@code DataFrameWriter} whose {@code insertInto} this thread is in. Spark may
 * hand them to no one, so they are taken from the call stack.
 */
public final class InsertIntoCall {
  private static final String WRITER = "DataFrameWriter";
  private static final String METHOD = "insertInto";
  private static final ThreadLocal<Map<String, String>> OPTIONS = ThreadLocal.withInitial(Map::of);

  private InsertIntoCall() {}

  /**
   * Notes the options while the writer looks up its format. By the time a table is asked to write,
   * compiled code has dropped its reference to the writer.
   */
  @SuppressWarnings("unchecked") // Options are strings.
  public static void note() {
    if (Callers.include(WRITER, "lookupV2Provider")) {
      try {
        OPTIONS.set(
            Callers.receiverOf(WRITER, METHOD)
                .map(writer -> Scala.privateValue(writer, "extraOptions"))
                .map(given -> Scala.options((scala.collection.immutable.Map<String, String>) given))
                .orElse(Map.of()));
      } catch (LinkageError e) {
        // This runs for writes in any format, which must go on under a Spark that is not supported.
        OPTIONS.remove();
      }
    }
  }

  /** Returns none outside such a call. */
  public static Map<String, String> options() {
    return OPTIONS.get().isEmpty() || Callers.include(WRITER, METHOD) ? OPTIONS.get() : Map.of();
  }
}
