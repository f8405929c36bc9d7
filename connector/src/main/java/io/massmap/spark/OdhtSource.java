package io.massmap.spark;

import io.massmap.spark.internal.catalog.Format;

/** The data source behind {@code format("odht")}. */
public final class OdhtSource extends Provider {
  public OdhtSource() {
    super(Format.ODHT);
  }

  @Override
  public String shortName() {
    return Format.ODHT.shortName();
  }
}
