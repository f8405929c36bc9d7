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
import io.massmap.format.internal.store.Place;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Manifest;
import io.massmap.format.internal.table.ManifestLog;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.TableVersion;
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

  /** Takes an opener of the files in the place's folder. */
  public static RowSource open(Place place, OpenOptions options, PartOpener opener)
      throws IOException {
    if (place.file() == null) {
      TableVersion version =
          History.of(new ManifestLog(place.folder()), TableVersion.class).at(options);
      if (version instanceof VectorManifest vectors) {
        return new VectorRows(
            vectors.version(),
            vectors.shape(),
            vectors.files(),
            vectors.files().stream().map(VectorPart::rows).toList(),
            opener);
      }
      return new TableRows(place.toString(), (Manifest) version, opener);
    }
    ExternalFile<Bytes> file = existing(place);
    if (options.version().isPresent()
        || options.time().isPresent()
        || options.label().isPresent()) {
      throw new InvalidInputException(
          place.toString(),
          "it is a file, and only a table has versions and labels; give a table's folder");
    }
    try (Bytes bytes = file.rangedBytes(place.folder())) {
      PackedPart.refuseAlone(bytes);
      if (options.elementType().isPresent()
          && (NpyHeader.isAtStartOf(bytes) || MassMap.isAtStartOf(bytes))) {
        throw new InvalidInputException(
            place.toString(), "it has a header, and so is no raw file; leave out the element type");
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
            place.toString(),
            "it does not start like a massmap, odht or .npy file; if it is text, convert it, and for raw vectors, give their element type and dimension");
      }
    }
    return new FileRows(place.toString(), file.as(MassMapFormat.ANY), opener);
  }

  /** Refuses a place that is a folder, or at which there is nothing. */
  public static ExternalFile<Bytes> existing(Place place) throws IOException {
    if (place.file() == null) {
      throw new InvalidInputException(place.toString(), "it is a folder; give a file");
    }
    try {
      return ExternalFile.of(place.folder(), place.file());
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw new InvalidInputException(place.toString(), "there is nothing there; check the path");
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
