package io.massmap.format;

import java.util.List;

/**
 * The versions and files that an expiry deleted or, in a dry run, would delete.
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
