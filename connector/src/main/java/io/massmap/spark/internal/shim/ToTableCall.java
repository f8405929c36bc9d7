package io.massmap.spark.internal.shim;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import scala.Some;

/**
 * The state of the {@code DataStreamWriter} whose {@code toTable} this thread is in. It creates a
 * table without its options, and then tells the sink only the path, so both are taken from the call
 * stack.
 */
public final class ToTableCall {
  private static final String WRITER = "DataStreamWriter";

  private ToTableCall() {}

  /** Returns none outside such a call. */
  @SuppressWarnings("unchecked") // Options are strings.
  public static Map<String, String> options() {
    return Callers.receiverOf(WRITER, "toTable")
        .map(
            writer ->
                Scala.options(
                    (scala.collection.immutable.Map<String, String>)
                        Scala.privateValue(writer, "extraOptions")))
        .orElse(Map.of());
  }

  /** The table for which the writer is creating a sink. */
  public static Optional<CatalogTable> table() {
    return Callers.localsOf(WRITER, "startInternal").stream()
        .flatMap(
            local ->
                local instanceof Some<?> some && some.get() instanceof CatalogTable table
                    ? Stream.of(table)
                    : Stream.empty())
        .findFirst();
  }
}
