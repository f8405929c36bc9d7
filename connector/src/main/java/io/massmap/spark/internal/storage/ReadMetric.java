package io.massmap.spark.internal.storage;

/** The read metrics of scans and joins. */
public enum ReadMetric {
  BYTES_READ("bytesRead", "bytes read", true),
  CACHE_HITS("cacheHits", "cache hits", false),
  BYTES_FETCHED("bytesFetched", "bytes fetched", true),
  RANGES_READ("rangesRead", "ranges read", false);

  public final String key;
  public final String description;
  public final boolean isSize;

  ReadMetric(String key, String description, boolean isSize) {
    this.key = key;
    this.description = description;
    this.isSize = isSize;
  }
}
