package io.massmap.spark.internal.shim;

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;

/**
 * The stored form of a type that only some Sparks have: the plainer type whose layout its column
 * vectors share.
 */
public record SubstituteType(DataType type, Getter getter) {
  /** Reads a value that is not null, and returns it as a value of the plainer type. */
  public interface Getter {
    Object get(SpecializedGetters row, int ordinal);
  }
}
