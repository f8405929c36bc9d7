package io.massmap.format;

import java.util.List;

/**
 * What an expiry has removed or, in a dry run, would remove.
 *
 * @param versions in order
 * @param files their names in the table's folder, manifests included
 */
public record Expired(List<Long> versions, List<String> files) {
  /** Copies the lists. */
  public Expired {
    versions = List.copyOf(versions);
    files = List.copyOf(files);
  }
}
