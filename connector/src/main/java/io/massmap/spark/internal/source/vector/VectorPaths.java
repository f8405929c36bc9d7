package io.massmap.spark.internal.source.vector;

import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.store.ExternalFile;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.VectorManifest;
import io.massmap.format.internal.vector.ElementType;
import io.massmap.format.internal.vector.NpyHeader;
import io.massmap.format.internal.vector.VectorLayout;
import io.massmap.format.internal.vector.VectorShape;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.read.ReadableTable;
import io.massmap.spark.internal.read.Source;
import io.massmap.spark.internal.read.VersionChoice;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Finds what is at the path of a read: a table, a {@code .npy} file or a raw file. */
public final class VectorPaths {
  private static final String ELEMENT_TYPE = "elementType";
  private static final String DIMENSION = "dimension";
  private static final String OFFSET = "offset";
  private static final String COUNT = "count";
  private static final String BYTE_ORDER = "byteOrder";

  private static final List<String> OF_RAW_FILES =
      List.of(ELEMENT_TYPE, DIMENSION, OFFSET, COUNT, BYTE_ORDER);

  /** The options of a read. */
  public static final List<String> OPTIONS =
      Stream.concat(OF_RAW_FILES.stream(), Options.OF_VERSIONS.stream()).toList();

  private VectorPaths() {}

  public static ReadableTable open(GivenPath path, Options options) throws IOException {
    if (!path.isFolder()) {
      VersionChoice.refuseForFiles(options);
      return ReadableTable.ofChangingFiles(() -> openFile(path.existingFile(), options));
    }
    refuseRawOptions(options, "a table records its own layout");
    Location location = path.asFolder();
    return new VersionChoice(options)
        .open(location, VectorManifest.class, manifest -> VectorTable.of(location, manifest))
        .orElseThrow(
            () ->
                path.refusal(
                    "it is not a table, as it has no manifest in _massmap; give a folder that an export wrote, or one file"));
  }

  private static Source openFile(GivenPath.Listing listing, Options options) throws IOException {
    Folder folder = listing.location().folder();
    String name = listing.names().get(0);
    ExternalFile<Bytes> file = ExternalFile.of(folder, name);
    try (Bytes bytes = file.rangedBytes(folder)) {
      VectorLayout layout = layoutOf(bytes, options);
      return VectorTable.of(listing.location(), file.as(layout), layout);
    }
  }

  /** With an offset, the elements of a {@code .npy} file can be read as raw ones too. */
  private static VectorLayout layoutOf(Bytes file, Options options) {
    if (NpyHeader.isAtStartOf(file)
        && (options.text(OFFSET).isEmpty() || options.text(ELEMENT_TYPE).isEmpty())) {
      refuseRawOptions(options, "a .npy file records its own layout");
      return NpyHeader.read(file);
    }
    List<String> labels = Arrays.stream(ElementType.values()).map(ElementType::label).toList();
    if (options.text(ELEMENT_TYPE).isEmpty()) {
      options.problem(
          ELEMENT_TYPE,
          "a file with no .npy header needs it; unpack a .npz or .gz file first, or for raw numbers choose from "
              + Spelling.list(labels));
    }
    Optional<ElementType> type = options.choice(ELEMENT_TYPE, labels).flatMap(ElementType::ofLabel);
    Optional<Long> dimension = options.number(DIMENSION, 1, VectorShape.MAX_DIMENSION);
    long offset = options.number(OFFSET, 0, Long.MAX_VALUE).orElse(0L);
    OptionalLong count =
        options.number(COUNT, 0, Long.MAX_VALUE).stream().mapToLong(rows -> rows).findAny();
    boolean isBig = options.choice(BYTE_ORDER, List.of("little", "big")).equals(Optional.of("big"));
    options.refuseProblems("Cannot read", List.of());
    VectorShape shape =
        new VectorShape(type.orElseThrow(), dimension.orElse(1L).intValue(), dimension.isPresent());
    return VectorLayout.raw(
        file, shape, isBig ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, offset, count);
  }

  private static void refuseRawOptions(Options options, String reason) {
    OF_RAW_FILES.stream()
        .filter(name -> options.text(name).isPresent())
        .forEach(
            name -> options.problem(name, "it is for raw files, and " + reason + "; leave it out"));
    options.refuseProblems("Cannot read", List.of());
  }
}
