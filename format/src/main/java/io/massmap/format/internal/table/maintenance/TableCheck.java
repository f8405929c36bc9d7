package io.massmap.format.internal.table.maintenance;

import io.massmap.format.DamagedFileException;
import io.massmap.format.Problem;
import io.massmap.format.UnsupportedFormatException;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.RangeExtent;
import io.massmap.format.internal.part.range.RangeCheck;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.table.VectorManifest;
import io.massmap.format.internal.table.VectorPart;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/** Reads every byte of a table's newest version, and reports each fault that it finds. */
public final class TableCheck {
  private final Folder folder;
  private final DoubleConsumer progress;
  private double shareOfAByte;
  private long done;
  private final List<Problem> problems = new ArrayList<>();

  private TableCheck(Folder folder, DoubleConsumer progress) {
    this.folder = folder;
    this.progress = progress;
  }

  /** Returns the faults as a tree of table, parts and blocks, or nothing if the table is sound. */
  public static Optional<Problem> verify(Folder folder) throws IOException {
    return verify(folder, share -> {});
  }

  /** The same, and reports after each part what share of the table it has read. */
  public static Optional<Problem> verify(Folder folder, DoubleConsumer progress)
      throws IOException {
    TableCheck check = new TableCheck(folder, progress);
    try {
      new ManifestLog(folder)
          .latest(Manifest.class)
          .ifPresentOrElse(
              check::checkParts,
              () ->
                  check.problems.add(
                      Problem.of("manifest", "_massmap has no manifest; check the path")));
    } catch (DamagedFileException e) {
      check.problems.add(Problem.of("manifest " + e.file(), e.finding()));
    }
    return Problem.group("table " + folder.location(), check.problems);
  }

  private void checkParts(Manifest version) {
    shareOfAByte = 1.0 / Math.max(1, version.bytes());
    if (version instanceof HashManifest manifest) {
      Schema schema = manifest.definition().columns(folder.location());
      for (PartFile file : manifest.files()) {
        checkPart(file.part(), file, bytes -> faults(manifest.definition(), schema, file, bytes));
      }
    } else {
      List<VectorPart> files = ((VectorManifest) version).files();
      for (int part = 0; part < files.size(); part++) {
        VectorPart file = files.get(part);
        checkPart(part, file, bytes -> faults(file, bytes));
      }
    }
  }

  private void checkPart(int part, StoredFile<?> file, Function<Bytes, List<Problem>> faults) {
    String check = "part " + part + " (" + file.name() + ")";
    try (Bytes bytes = file.bytes(folder)) {
      Problem.group(check, faults.apply(bytes)).ifPresent(problems::add);
    } catch (DamagedFileException e) {
      problems.add(
          Problem.of(
              check, e.file().endsWith(file.name()) ? e.finding() : e.file() + ": " + e.finding()));
    } catch (UnsupportedFormatException e) {
      problems.add(Problem.of(check, String.valueOf(e.getMessage())));
    } catch (UncheckedIOException e) {
      problems.add(Problem.of(check, "it cannot be read: " + e.getCause()));
    }
    done += file.length();
    progress.accept(shareOfAByte * done);
  }

  private List<Problem> faults(VectorPart file, Bytes bytes) {
    return file.readChecksums(folder).check(bytes, file.length(), file.digest());
  }

  private List<Problem> faults(TableDefinition table, Schema schema, PartFile file, Bytes bytes) {
    List<Problem> blocks = table.layout().checkBytes(bytes);
    if (!blocks.isEmpty()) {
      return blocks;
    }
    Part part = file.read(bytes, folder);
    Schema stored = file.deletes() ? schema.keyOnly() : schema;
    RangeExtent reach = file.reach();
    KeyHasher hasher = table.newHasher(reach == null ? table.parts() : 1);
    List<Problem> faults = new ArrayList<>(part.checkRows(stored, hasher, file.part()));
    if (reach != null) {
      faults.addAll(
          RangeCheck.ofPlacement(part, stored, hasher, table.splits(schema), file.part(), reach));
    }
    if (part.rows() != file.rows() || part.positions() != file.positions()) {
      String detail =
          "it has %d in %d " + table.layout().positions + ", and the table says %d in %d";
      faults.add(
          Problem.of(
              "rows",
              detail.formatted(part.rows(), part.positions(), file.rows(), file.positions())));
    }
    return faults;
  }
}
