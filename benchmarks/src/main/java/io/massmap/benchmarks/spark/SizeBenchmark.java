package io.massmap.benchmarks.spark;

import com.spotify.sparkey.Sparkey;
import com.spotify.sparkey.SparkeyWriter;
import io.massmap.benchmarks.report.Measurement;
import io.massmap.benchmarks.report.Measurement.Kind;
import io.massmap.benchmarks.report.Series;
import io.massmap.benchmarks.run.DataFolder;
import io.massmap.benchmarks.run.Settings;
import io.massmap.format.internal.entry.Entries;
import io.massmap.format.internal.part.rowwise.EntryReader;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.table.Layout;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bytes that tables take, beside the same rows in Parquet and in Sparkey. */
public final class SizeBenchmark extends MainTableBenchmark {
  /** From Debian's package ieee-data. */
  private static final Path REGISTRY = Path.of("/usr/share/ieee-data/oui.csv");

  public SizeBenchmark(Settings settings) {
    super(settings);
  }

  @Override
  public List<Measurement> measure() throws IOException {
    Path exported = warehouse.massmapFolder(table, Layout.MASSMAP);
    List<Path> parts =
        DataFolder.files(exported).stream()
            .filter(file -> file.toString().endsWith(".massmap"))
            .toList();
    if (parts.isEmpty()) {
      throw new IllegalStateException(exported + " has no part files");
    }
    double tails = 0;
    for (Path part : parts) {
      tails += tailBytes(part);
    }
    List<Series> peers =
        settings.withPeers()
            ? List.of(
                megabytes("Parquet", warehouse.parquetFolder(table)),
                megabytes("Sparkey", sparkeyCopy(parts)))
            : List.of();
    List<Measurement> rows = packedSizes();
    Collections.addAll(
        rows,
        Measurement.amount(
            "Size of a massmap file's tail, per key",
            8.0,
            "bytes",
            Series.of("massmap", tails / table.rows())),
        new Measurement(
            "Size of 10M rows in the layout massmap",
            Kind.COST,
            null,
            "MB",
            megabytes("massmap", exported),
            peers));
    return rows;
  }

  private List<Measurement> packedSizes() {
    double scale = settings.scale();
    List<Measurement> rows = new ArrayList<>();
    rows.add(packed("Size of 10M rows", 1.25, table));
    rows.add(packed("Size of TPC-H orders, scale 3", 1.25, JoinCase.TPCH.workload(scale).table()));
    rows.add(
        packed(
            "Size of 10M rows with string keys",
            null,
            JoinCase.STRING_KEYS.workload(scale).table()));
    rows.add(packed("Size of 2M rows of 50 columns", null, JoinCase.WIDE.workload(scale).table()));
    if (Files.exists(REGISTRY)) {
      rows.add(packed("Size of the IEEE's registry of MAC blocks", null, registry()));
    }
    return rows;
  }

  /** Real names and addresses. A few blocks are listed twice. */
  private static Input registry() {
    return new Input(
        "registry",
        30_000,
        REGISTRY + " of " + REGISTRY.toFile().length(),
        spark ->
            spark
                .read()
                .options(Map.of("header", "true", "multiLine", "true", "escape", "\""))
                .csv(REGISTRY.toString())
                .toDF("registry", Input.KEY, "name", "address")
                .dropDuplicates(Input.KEY)
                .coalesce(1));
  }

  private Measurement packed(String work, @Nullable Double target, Input input) {
    return new Measurement(
        work,
        Kind.COST,
        target,
        "MB",
        megabytes("massmap", warehouse.massmapFolder(input)),
        List.of(megabytes("Parquet", warehouse.parquetFolder(input))));
  }

  /** The tail is whatever follows the metadata, whose offset and length follow the magic. */
  private static long tailBytes(Path part) throws IOException {
    try (DataInputStream header = new DataInputStream(Files.newInputStream(part))) {
      header.skipNBytes(Long.BYTES);
      return Files.size(part) - header.readLong() - header.readLong();
    }
  }

  private Path sparkeyCopy(List<Path> parts) {
    return warehouse
        .data()
        .product(table.name() + ".sparkey", table.recipe(), folder -> writeSparkey(parts, folder));
  }

  private static void writeSparkey(List<Path> parts, Path folder) throws IOException {
    Path index = Files.createDirectory(folder).resolve("table.spi");
    Entries entries = new Entries(1024);
    try (SparkeyWriter writer = Sparkey.createNew(index.toFile())) {
      for (Path part : parts) {
        try (MassMap map = MassMap.open(part)) {
          for (EntryReader reader = map.entries(); reader.next(entries); ) {
            for (int i = 0; i < entries.size(); i++) {
              writer.put(entries.copyKey(i), entries.copyValue(i));
            }
          }
        }
      }
      writer.writeHash();
    }
  }

  /** Hadoop's checksum files belong to the local file system, not to the format. */
  private static Series megabytes(String name, Path folder) {
    long bytes =
        DataFolder.files(folder).stream()
            .filter(file -> !file.toString().endsWith(".crc"))
            .mapToLong(file -> file.toFile().length())
            .sum();
    return Series.of(name, bytes / 1e6);
  }
}
