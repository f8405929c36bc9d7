package io.massmap.format.table;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.bytes.Bytes;
import io.massmap.format.file.FileCheck;
import io.massmap.format.file.MassMap;
import io.massmap.format.key.KeyHasher;
import io.massmap.format.store.Folder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads every byte of a table's newest version, and reports each fault that it finds. */
public final class TableCheck {
  private TableCheck() {}

  /** Returns the faults as a tree of table, parts and blocks, or nothing if the table is sound. */
  public static Optional<Problem> verify(Folder folder) throws IOException {
    return Problem.group("table " + folder.location(), faults(folder));
  }

  private static List<Problem> faults(Folder folder) throws IOException {
    Optional<Manifest> manifest;
    try {
      manifest = new ManifestLog(folder).latest();
    } catch (DamagedFileException e) {
      return List.of(Problem.of("manifest " + e.file(), e.finding()));
    }
    if (manifest.isEmpty()) {
      return List.of(Problem.of("manifest", "there is none in _massmap; check the path"));
    }
    TableDefinition table = manifest.get().definition();
    List<Problem> problems = new ArrayList<>();
    for (PartFile file : manifest.get().files()) {
      String check = "part " + file.part() + " (" + file.name() + ")";
      try (Bytes bytes = file.bytes(folder)) {
        Problem.group(check, faults(table, file, bytes)).ifPresent(problems::add);
      } catch (DamagedFileException e) {
        problems.add(Problem.of(check, e.finding()));
      } catch (UnsupportedFormatException e) {
        problems.add(Problem.of(check, String.valueOf(e.getMessage())));
      } catch (UncheckedIOException e) {
        problems.add(Problem.of(check, "it cannot be read: " + e.getCause()));
      }
    }
    return problems;
  }

  private static List<Problem> faults(TableDefinition table, PartFile file, Bytes bytes) {
    List<Problem> blocks = FileCheck.ofBytes(bytes);
    if (!blocks.isEmpty()) {
      return blocks;
    }
    MassMap map = file.read(bytes);
    KeyHasher hasher = new KeyHasher(table.keyType(), table.hash(), table.parts());
    List<Problem> problems = new ArrayList<>(FileCheck.ofEntries(map, hasher, file.part()));
    if (map.info().entries() != file.rows() || map.info().buckets() != file.buckets()) {
      String detail = "it has %d in %d buckets, and the table says %d in %d";
      problems.add(
          Problem.of(
              "rows",
              detail.formatted(
                  map.info().entries(), map.info().buckets(), file.rows(), file.buckets())));
    }
    return problems;
  }
}
