package io.massmap.format.internal.part;

import io.massmap.format.MassMapException;
import io.massmap.format.internal.msgpack.PlainValues;
import java.io.Serializable;
import java.util.List;

/** Keys that had to be unique were not. Nothing was written. */
public final class DuplicateKeysException extends MassMapException {
  private static final long serialVersionUID = 1;

  private final long keys;
  private final Example[] examples;

  DuplicateKeysException(long keys, List<Example> examples) {
    super(
        "%d keys occur more than once, such as %s. Remove the duplicates, or choose another policy."
            .formatted(keys, PlainValues.describe(PlainValues.decode(examples.get(0).key))));
    this.keys = keys;
    this.examples = examples.toArray(new Example[0]);
  }

  /** How many distinct keys occur more than once. */
  public long keys() {
    return keys;
  }

  /** The first few of those keys. */
  public List<Example> examples() {
    return List.of(examples);
  }

  /** One duplicated key. */
  public static final class Example implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] key;
    private final long occurrences;

    Example(byte[] key, long occurrences) {
      this.key = key;
      this.occurrences = occurrences;
    }

    /** The key, as MessagePack. */
    public byte[] key() {
      return key.clone();
    }

    public long occurrences() {
      return occurrences;
    }
  }
}
