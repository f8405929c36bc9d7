package io.massmap.format.internal.sort;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Protects what is spilled to disk. Closing a stream that it gives closes the one beneath. */
public interface SpillCipher {
  /** Leaves the bytes as they are. */
  SpillCipher NONE =
      new SpillCipher() {
        @Override
        public OutputStream encrypt(OutputStream disk) {
          return disk;
        }

        @Override
        public InputStream decrypt(InputStream disk) {
          return disk;
        }
      };

  OutputStream encrypt(OutputStream disk) throws IOException;

  /** {@code disk} must have all that one stream from {@link #encrypt} wrote, and nothing else. */
  InputStream decrypt(InputStream disk) throws IOException;
}
