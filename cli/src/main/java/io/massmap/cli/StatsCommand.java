package io.massmap.cli;

import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.packed.PackedFile;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.rows.FileRows;
import io.massmap.format.internal.rows.OdhtRows;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.TableRows;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.store.StoredFile;
import io.massmap.format.internal.table.Layout;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
    name = "stats",
    description =
        "Prints sizes, the skew across parts, and keys per bucket or each column's encoding.",
    footer = {
      "",
      "Example:",
      "  massmap stats /lookup/customers",
      "",
      "Skew is the largest part's row count divided by the mean. Replaced and deleted rows count until compaction."
    })
final class StatsCommand extends ReadingCommand {
  @Override
  int run(RowSource rows, PartOpener files, Terminal terminal) {
    long bytes = rows.files().stream().mapToLong(StoredFile::length).sum();
    LongSummaryStatistics parts = StoredRows.perPart(rows).summaryStatistics();
    Map<String, @Nullable Object> stats =
        object(
            "files",
            rows.files().size(),
            "stored_rows",
            parts.getSum(),
            "bytes",
            bytes,
            "bytes_per_row",
            ratio(bytes, parts.getSum()));
    if (parts.getCount() > 0) {
      stats.put(
          "rows_per_part",
          object(
              "parts",
              parts.getCount(),
              "min",
              parts.getMin(),
              "mean",
              ratio(parts.getSum(), parts.getCount()),
              "max",
              parts.getMax(),
              "skew",
              ratio(parts.getMax() * parts.getCount(), parts.getSum())));
    }
    if (rows instanceof TableRows table) {
      stats.put(
          "tombstones",
          table.files().stream().filter(PartFile::deletes).mapToLong(PartFile::rows).sum());
      List<Part> opened = open(table, files, terminal);
      stats.putAll(
          table.manifest().definition().layout() == Layout.PACKED
              ? slots(opened.stream().map(PackedFile.class::cast).toList(), table.columns(), bytes)
              : buckets(opened.stream().map(MassMap.class::cast).toList(), bytes, terminal));
    } else if (rows instanceof FileRows file) {
      stats.putAll(buckets(List.of(file.map()), bytes, terminal));
    } else if (rows instanceof OdhtRows odht) {
      stats.put("load", ratio(parts.getSum(), odht.file().header().slots()));
    }
    terminal.printPretty(stats);
    return Main.DONE;
  }

  private static List<Part> open(TableRows table, PartOpener files, Terminal terminal) {
    List<Part> parts = new ArrayList<>();
    try (Progress progress = Progress.start(terminal, "opening")) {
      for (PartFile file : table.files()) {
        parts.add(files.forScan(file));
        progress.accept((double) parts.size() / table.files().size());
      }
    }
    return parts;
  }

  private static Map<String, @Nullable Object> buckets(
      List<MassMap> maps, long bytes, Terminal terminal) {
    Map<Long, Long> histogram = new TreeMap<>();
    long buckets = maps.stream().mapToLong(map -> map.info().buckets()).sum();
    long counted = 0;
    try (Progress progress = Progress.start(terminal, "counting")) {
      for (MassMap map : maps) {
        for (int bucket = 0; bucket < map.info().buckets(); bucket++) {
          histogram.merge(map.entriesIn(bucket), 1L, Long::sum);
          progress.accept((double) ++counted / buckets);
        }
      }
    }
    long entries = maps.stream().mapToLong(MassMap::metadataOffset).sum();
    long metadata = maps.stream().mapToLong(MassMap::metadataLength).sum();
    return object(
        "bytes_of",
        object("entries", entries, "metadata", metadata, "tail", bytes - entries - metadata),
        "buckets_by_keys",
        histogram);
  }

  private static Map<String, @Nullable Object> slots(
      List<PackedFile> parts, List<Field> columns, long bytes) {
    Map<String, Long> sizes = new LinkedHashMap<>();
    Map<String, Map<String, Long>> encodings = new LinkedHashMap<>();
    for (PackedFile part : parts) {
      part.sizes().forEach((area, size) -> sizes.merge(area, size, Long::sum));
      Map<Integer, String> byId = part.area().encodings();
      for (Field column : columns) {
        if (byId.containsKey(column.id())) {
          encodings
              .computeIfAbsent(column.name(), name -> new TreeMap<>())
              .merge(byId.get(column.id()), 1L, Long::sum);
        }
      }
    }
    sizes.put("metadata", bytes - sizes.values().stream().mapToLong(Long::longValue).sum());
    return object("bytes_of", sizes, "files_by_encoding", encodings);
  }

  private static double ratio(long part, long whole) {
    return whole == 0 ? 0 : Math.round(100.0 * part / whole) / 100.0;
  }
}
