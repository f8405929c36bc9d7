package io.massmap.format.internal.store;

/** A name directly in a folder, and what it stands for. */
public record FolderEntry(String name, Kind kind) {
  /** A symbolic link to anything but a folder counts as a file. */
  public enum Kind {
    FILE,
    FOLDER,
    LINK_TO_FOLDER
  }
}
