package io.massmap.format.internal.rows;

import io.massmap.format.InvalidInputException;
import io.massmap.format.OpenOptions;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.odht.OdhtFormat;
import io.massmap.format.internal.odht.OdhtHeader;
import io.massmap.format.internal.part.packed.PackedPart;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.part.rowwise.MassMapFormat;
import io.massmap.format.internal.store.ExternalFile;
import io.massmap.format.internal.store.ResolvedPath;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.VectorManifest;
import io.massmap.format.internal.table.VectorPart;
import io.massmap.format.internal.vector.NpyHeader;
import io.massmap.format.internal.vector.VectorLayout;
import io.massmap.format.internal.vector.VectorShape;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.OptionalLong;

/** Tells by its content what kind of table or file is at a place. */
public final class RowSources {
  private RowSources() {}

  /** {@code opener} opens the files in the folder of {@code resolved}. */
  public static RowSource open(ResolvedPath resolved, OpenOptions options, PartOpener opener)
      throws IOException {
    if (resolved.file() == null) {
      Manifest version = History.of(new ManifestLog(resolved.folder()), Manifest.class).at(options);
      if (version instanceof VectorManifest vectors) {
        return new VectorRows(
            vectors.version(),
            vectors.shape(),
            vectors.files(),
            vectors.files().stream().map(VectorPart::rows).toList(),
            opener);
      }
      return new TableRows(resolved.toString(), (HashManifest) version, opener);
    }
    ExternalFile<Bytes> file = existing(resolved);
    if (options.version().isPresent()
        || options.time().isPresent()
        || options.label().isPresent()) {
      throw new InvalidInputException(
          resolved.toString(),
          "it is a file, and only a table has versions and labels; give a table's folder");
    }
    try (Bytes bytes = file.rangedBytes(resolved.folder())) {
      PackedPart.refuseAlone(bytes);
      if (options.elementType().isPresent()
          && (NpyHeader.isAtStartOf(bytes) || MassMap.isAtStartOf(bytes))) {
        throw new InvalidInputException(
            resolved.toString(),
            "it has a header, so it is not a raw file; leave out the element type");
      }
      if (options.elementType().isPresent() || NpyHeader.isAtStartOf(bytes)) {
        VectorLayout layout =
            NpyHeader.isAtStartOf(bytes) ? NpyHeader.read(bytes) : rawLayout(bytes, options);
        return new VectorRows(
            0, layout.shape(), List.of(file.as(layout)), List.of(layout.rows()), opener);
      }
      if (OdhtHeader.isAtStartOf(bytes)) {
        return new OdhtRows(
            file.as(new OdhtFormat(null)), opener.forLookups(file.as(new OdhtFormat(null))));
      }

      if (!MassMap.isAtStartOf(bytes)) {
        throw new InvalidInputException(
            resolved.toString(),
            "it does not start like a massmap, odht or .npy file; if it is text, convert it, and for raw vectors, give their element type and dimension");
      }
    }
    return new FileRows(resolved.toString(), file.as(MassMapFormat.ANY), opener);
  }

  /** Refuses a place that is a folder, or at which there is nothing. */
  public static ExternalFile<Bytes> existing(ResolvedPath resolved) throws IOException {
    if (resolved.file() == null) {
      throw new InvalidInputException(resolved.toString(), "it is a folder; give a file");
    }
    try {
      return ExternalFile.of(resolved.folder(), resolved.file());
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw new InvalidInputException(resolved.toString(), "the path does not exist; check it");
    }
  }

  private static VectorLayout rawLayout(Bytes bytes, OpenOptions options) {
    return VectorLayout.raw(
        bytes,
        VectorShape.parse(options.elementType().orElseThrow(), options.dimension()),
        ByteOrder.LITTLE_ENDIAN,
        0,
        OptionalLong.empty());
  }
}
