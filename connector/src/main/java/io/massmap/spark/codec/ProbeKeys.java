package io.massmap.spark.codec;

import io.massmap.format.key.KeyBatch;
import io.massmap.format.key.KeyType;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;

/** Gathers the keys of probe rows in the form in which a file stores them. For one thread. */
public interface ProbeKeys {
  /** The same batch always. */
  KeyBatch batch();

  /** Adds a row's key. Returns false, and adds nothing, if no stored key can equal it. */
  boolean add(InternalRow row);

  /** For keys that are stored as this connector stores them. */
  static ProbeKeys of(KeyType type, List<DataType> probeTypes, int[] ordinals) {
    KeyBatch keys = KeyBatch.of(type);
    KeyEncoder encoder = new KeyEncoder(probeTypes, ordinals);
    return new ProbeKeys() {
      @Override
      public KeyBatch batch() {
        return keys;
      }

      @Override
      public boolean add(InternalRow row) {
        return encoder.add(row, keys);
      }
    };
  }
}
