package io.massmap.format.internal.odht;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.ExternalFile;
import org.jspecify.annotations.Nullable;

/** Reads an odht file with a given hash or, if that is null, with the one that it detects. */
public record OdhtFormat(@Nullable OdhtHash hash) implements ExternalFile.Format<OdhtFile> {
  @Override
  public OdhtFile read(Bytes bytes) {
    return hash == null ? OdhtFile.open(bytes) : OdhtFile.open(bytes, hash);
  }

  @Override
  public OdhtFile readAgain(Bytes bytes, OdhtFile earlier) {
    return earlier.reopen(bytes);
  }
}
