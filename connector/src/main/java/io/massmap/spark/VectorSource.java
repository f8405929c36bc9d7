package io.massmap.spark;

import io.massmap.spark.internal.catalog.Format;

/** The data source behind {@code format("mmap-vector")}. */
public final class VectorSource extends Provider {
  public VectorSource() {
    super(Format.VECTOR);
  }

  @Override
  public String shortName() {
    return Format.VECTOR.shortName();
  }
}
