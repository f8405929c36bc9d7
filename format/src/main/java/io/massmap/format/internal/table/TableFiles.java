package io.massmap.format.internal.table;

import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.FolderEntry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the files that a table's writers make from anything else in its folder. */
public final class TableFiles {
  private static final Pattern SUBFOLDER = Pattern.compile(PartTarget.SUBFOLDER);

  private final Folder folder;
  private final List<String> parts = new ArrayList<>();
  private final List<String> foreign = new ArrayList<>();
  private final List<String> emptyFolders = new ArrayList<>();

  /** Lists a table's folder and those of its partitions, but no other table, and no link. */
  private TableFiles(Folder folder) throws IOException {
    this.folder = folder;
    visit("");
  }

  /** Whether a name is one that a writer of any kind of table gives its parts. */
  public static boolean isPartName(String name) {
    return PartFile.isPartName(name) || VectorPart.isPartName(name);
  }

  /** Whether a file has the name of a part or lies among manifests, and so may never change. */
  public static boolean belongsToTable(Folder folder, String name) {
    return isPartName(name) || folder.location().endsWith("/" + ManifestLog.FOLDER);
  }

  /** The names in the folder that no writer of its table made, hidden files apart. */
  public static List<String> foreign(Folder folder) throws IOException {
    return new TableFiles(folder).foreign.stream().sorted().toList();
  }

  /**
   * Every file that a writer made, apart from the manifests, whether or not one lists it. Those in
   * another table's folder or behind a symbolic link are left out, as they may be that table's.
   */
  public static List<String> own(Folder folder) throws IOException {
    List<String> names = new ArrayList<>(new TableFiles(folder).parts);
    for (String name : folder.list(ManifestLog.FOLDER)) {
      if (name.endsWith(ManifestLog.DRAFT) || VectorPart.isChecksumsName(name)) {
        names.add(ManifestLog.FOLDER + "/" + name);
      }
    }
    return names;
  }

  /** Whether the folder has data files of a table, with or without a manifest that lists them. */
  public static boolean hasParts(Folder folder) throws IOException {
    return !new TableFiles(folder).parts.isEmpty();
  }

  /** The partition folders with no file in or below them, each before the one that holds it. */
  static List<String> emptyFolders(Folder folder) throws IOException {
    return new TableFiles(folder).emptyFolders;
  }

  static boolean isPartitionFolder(String name) {
    return SUBFOLDER.matcher(name).matches();
  }

  /** What comes before the last step of a name: nothing, or a path that ends in a slash. */
  public static String subfolderOf(String name) {
    return name.substring(0, name.lastIndexOf('/', name.length() - 2) + 1);
  }

  /** Returns whether there is no file in a subfolder or below it. */
  private boolean visit(String prefix) throws IOException {
    List<FolderEntry> children = folder.children(prefix);
    if (!prefix.isEmpty()
        && children.stream().anyMatch(child -> child.name().equals(ManifestLog.FOLDER))
        && !folder.list(prefix + ManifestLog.FOLDER).isEmpty()) {
      foreign.add(prefix + ManifestLog.FOLDER);
      return false;
    }
    boolean isEmpty = true;
    for (FolderEntry child : children) {
      String name = prefix + child.name();
      if (child.kind() == FolderEntry.Kind.FILE || !isPartitionFolder(child.name())) {
        isEmpty = false;
        if (isPartName(name)) {
          parts.add(name);
        } else if (!child.name().startsWith(".") && !name.equals(ManifestLog.FOLDER)) {
          foreign.add(name);
        }
      } else if (child.kind() == FolderEntry.Kind.LINK_TO_FOLDER) {
        isEmpty = false;
        folder.list(name).stream()
            .filter(linked -> !linked.startsWith(".") && !isPartitionFolder(linked))
            .map(linked -> name + "/" + linked)
            .filter(linked -> !isPartName(linked))
            .forEach(foreign::add);
      } else if (visit(name + "/")) {
        emptyFolders.add(name);
      } else {
        isEmpty = false;
      }
    }
    return isEmpty;
  }
}
