package io.massmap.spark.internal.source.odht;

import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.spark.internal.option.Options;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The options of an odht file. A read needs only the hash, and takes the others as well. */
public final class OdhtOptions {
  static final String LOAD_FACTOR = "loadFactor";
  private static final String HASH = "hash";

  public static final List<String> NAMES = List.of(Options.KEY, HASH, LOAD_FACTOR);

  private OdhtOptions() {}

  public static Optional<OdhtHash> hash(Options options) {
    return options
        .choice(HASH, Arrays.stream(OdhtHash.values()).map(OdhtHash::label).toList())
        .map(label -> OdhtHash.valueOf(label.toUpperCase(Locale.ROOT)));
  }
}
