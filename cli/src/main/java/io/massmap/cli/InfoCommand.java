package io.massmap.cli;

import io.massmap.cli.internal.input.InputException;
import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.format.internal.odht.OdhtHeader;
import io.massmap.format.internal.part.rowwise.FileInfo;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.rows.FileRows;
import io.massmap.format.internal.rows.OdhtRows;
import io.massmap.format.internal.rows.RowSource;
import io.massmap.format.internal.rows.TableRows;
import io.massmap.format.internal.rows.VectorRows;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.format.internal.vector.VectorShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "info",
    description = "Prints the metadata of a file or a table.",
    footer = {
      "",
      "Examples:",
      "  massmap info customers.massmap",
      "  massmap info customers.massmap -k 007 -b 12"
    })
final class InfoCommand extends ReadingCommand {
  @Option(
      names = {"-k", "--key"},
      paramLabel = "KEY",
      description = "Also print the value of this key, or the row at this point of a range table.")
  private @Nullable String key;

  @Option(
      names = {"-b", "--bucket"},
      paramLabel = "N",
      description = "Also print the entries of this bucket of a massmap file.")
  private @Nullable Long bucket;

  /** The Rust tool's info. */
  static Map<String, @Nullable Object> describe(MassMap map) {
    FileInfo info = map.info();
    return object(
        "header", object("meta_offset", map.metadataOffset(), "meta_length", map.metadataLength()),
        "meta",
            object(
                "entry_count",
                info.entries(),
                "bucket_count",
                info.buckets(),
                "occupied_bucket_count",
                info.occupiedBuckets(),
                "occupied_bucket_range",
                object("start", info.firstOccupied(), "end", info.endOccupied()),
                "hash_config",
                object("name", info.hashName(), "parameters", info.hashParameters()),
                "key_type",
                info.keyType(),
                "value_type",
                info.valueType()));
  }

  @Override
  int run(RowSource rows, PartOpener files, Terminal terminal) {
    terminal.printPretty(rows instanceof FileRows file ? describe(file.map()) : describe(rows));
    int status = key == null ? Main.DONE : printValue(rows, readable(key), terminal);
    if (bucket != null) {
      terminal.printPretty(entriesOf(rows, bucket));
    }
    return status;
  }

  private static int printValue(RowSource rows, String key, Terminal terminal) {
    List<Map<String, @Nullable Object>> found = TypedKeys.lookUp(rows, List.of(key)).get(0);
    if (found.isEmpty()) {
      terminal.say("not found: " + key);
      return Main.NOT_FOUND;
    }
    terminal.print(rows instanceof TableRows ? found.get(0) : found.get(0).get("value"));
    return Main.DONE;
  }

  private static List<List<@Nullable Object>> entriesOf(RowSource rows, long bucket) {
    if (!(rows instanceof FileRows file)) {
      throw new InputException(
          "Only a massmap file has buckets. Give one of the table's files, or omit --bucket.");
    }
    int buckets = file.map().info().buckets();
    if (bucket < 0 || bucket >= buckets) {
      throw new InputException(
          "There is no bucket %d. Choose one from 0 to %d.".formatted(bucket, buckets - 1));
    }
    List<List<@Nullable Object>> entries = new ArrayList<>();
    file.scan(
        file.map().entries((int) bucket, (int) bucket + 1),
        row -> entries.add(new ArrayList<>(row.values())));
    return entries;
  }

  private static Map<String, @Nullable Object> describe(RowSource rows) {
    if (rows instanceof OdhtRows odht) {
      OdhtHeader header = odht.file().header();
      return object(
          "kind",
          "odht",
          "entries",
          header.entries(),
          "slots",
          header.slots(),
          "key_width",
          header.keyWidth(),
          "value_width",
          header.valueWidth(),
          "hash",
          odht.file().hash().map(OdhtHash::label).orElse(null));
    }
    if (rows instanceof VectorRows vectors) {
      VectorShape shape = vectors.shape();
      return object(
          "kind",
          "mmap-vector",
          "version",
          rows.version() == 0 ? null : rows.version(),
          "rows",
          vectors.rows(),
          "element_type",
          shape.type().label(),
          "dimension",
          shape.isArray() ? shape.dimension() : null);
    }
    HashManifest manifest = ((TableRows) rows).manifest();
    TableDefinition table = manifest.definition();
    return object(
        "kind",
        manifest.kind(),
        "version",
        manifest.version(),
        "committed_at",
        manifest.commit().time(),
        "label",
        manifest.commit().label(),
        "columns",
        rows.columns().stream()
            .map(column -> object("name", column.name(), "type", column.type().name()))
            .toList(),
        "layout",
        table.layout().label(),
        "key",
        table.key(),
        "range",
        table.range().columns(),
        "partition_by",
        table.partitionBy(),
        "on_duplicate",
        table.onDuplicate().label(),
        "order_by",
        table.orderBy(),
        "parts",
        table.parts(),
        "runs",
        manifest.depth(),
        "stored_rows",
        manifest.rows(),
        "bytes",
        manifest.bytes());
  }
}
