package io.massmap.format.table;

import io.massmap.format.file.BuildOptions;
import io.massmap.format.file.Entry;
import io.massmap.format.file.Maps;
import io.massmap.format.file.MassMap;
import io.massmap.format.file.MassMapBuilder;
import io.massmap.format.key.KeyField;
import io.massmap.format.key.KeyType;
import io.massmap.format.store.Folder;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** Small tables with 64-bit keys. */
final class Tables {
  static final String FIRST_MANIFEST = "_massmap/0000000000000000001.json";

  private Tables() {}

  static TableDefinition definition(int parts) {
    return new TableDefinition(
        "{}",
        List.of("id"),
        KeyType.of(KeyField.I64),
        "alloc::string::String",
        parts,
        OnDuplicate.FAIL,
        null,
        0,
        null,
        BuildOptions.MAX_BUCKET_SIZE,
        false);
  }

  /** A version with no rows, which its number of parts tells from others. */
  static Manifest empty(long version, int parts) {
    return new Manifest(version, Instant.EPOCH, definition(parts), List.of());
  }

  /** Writes the parts, and returns the manifest that would publish them. */
  static Manifest write(Folder folder, long version, int parts, List<Entry> entries)
      throws IOException {
    List<PartFile> files = new ArrayList<>();
    for (Map.Entry<Integer, List<Entry>> part : Maps.route(entries, parts).entrySet()) {
      try (MassMapBuilder builder = definition(parts).buildOptions(part.getKey()).newBuilder()) {
        Maps.addAll(builder, part.getValue());
        files.add(PartFile.write(folder, part.getKey(), builder));
      }
    }
    return new Manifest(version, Instant.EPOCH, definition(parts), files);
  }

  static List<Entry> lookUp(Folder folder, Manifest manifest, List<String> keys) {
    List<MassMap> opened = new CopyOnWriteArrayList<>();
    try {
      return Maps.lookUp(
          manifest.newLookup(
              file -> {
                MassMap part = file.open(folder);
                opened.add(part);
                return part;
              }),
          keys);
    } finally {
      opened.forEach(MassMap::close);
    }
  }
}
