package io.massmap.format.internal.table;

import io.massmap.format.Problem;
import io.massmap.format.internal.bytes.Bytes;
import io.massmap.format.internal.part.Duplicates;
import io.massmap.format.internal.part.FileSchemas;
import io.massmap.format.internal.part.GroupFiles;
import io.massmap.format.internal.part.Part;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.PartLookup;
import io.massmap.format.internal.part.packed.PackedBuilder;
import io.massmap.format.internal.part.packed.PackedCheck;
import io.massmap.format.internal.part.packed.PackedLookup;
import io.massmap.format.internal.part.packed.PackedPart;
import io.massmap.format.internal.part.range.RangeBuilder;
import io.massmap.format.internal.part.rowwise.BuildOptions;
import io.massmap.format.internal.part.rowwise.FileCheck;
import io.massmap.format.internal.part.rowwise.MassMap;
import io.massmap.format.internal.part.rowwise.RowwiseLookup;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.sort.SortSpace;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The layout of the rows in a table's files. Everything that differs by layout is reached from
 * here.
 */
public enum Layout {
  /** MessagePack entries, in files that the Rust crate opens. */
  MASSMAP("buckets") {
    @Override
    public Part open(Bytes file) {
      return MassMap.open(file);
    }

    @Override
    public long digestedLength(long fileLength) {
      return FileCheck.digestedLength(fileLength);
    }

    @Override
    public List<Problem> checkBytes(Bytes file) {
      return FileCheck.ofBytes(file);
    }

    @Override
    public PartLookup newLookup(
        int count,
        IntFunction<@Nullable Part> files,
        FileSchemas written,
        RowBatch rows,
        String table) {
      return new RowwiseLookup(count, files, written, rows, table);
    }

    @Override
    PartBuilder newBuilder(
        TableDefinition table, int part, boolean deletes, Duplicates duplicates, SortSpace space) {
      BuildOptions options =
          new BuildOptions(table.keyType(), deletes ? "()" : table.valueType())
              .hash(table.keyHash())
              .asPart(part, table.parts())
              .duplicates(duplicates)
              .space(space);
      if (!deletes) {
        options.bucketSizeLimit(table.bucketSizeLimit());
        Optional.ofNullable(table.buckets()).ifPresent(options::buckets);
      }
      return options.newBuilder();
    }
  },

  /**
   * Rows of one width, each at the slot of its key or, in a range table, in the order of its start.
   */
  PACKED("slots") {
    @Override
    public Part open(Bytes file) {
      return PackedPart.open(file);
    }

    @Override
    public long digestedLength(long fileLength) {
      return PackedCheck.digestedLength(fileLength);
    }

    @Override
    public List<Problem> checkBytes(Bytes file) {
      return PackedCheck.ofBytes(file);
    }

    @Override
    public PartLookup newLookup(
        int count,
        IntFunction<@Nullable Part> files,
        FileSchemas written,
        RowBatch rows,
        String table) {
      return new PackedLookup(count, files, rows);
    }

    @Override
    PartBuilder newBuilder(
        TableDefinition table, int part, boolean deletes, Duplicates duplicates, SortSpace space) {
      Schema schema = deletes ? table.columns().keyOnly() : table.columns();
      return table.hasRange()
          ? new RangeBuilder(schema, table.newRangeAddresser(), part, duplicates, space)
          : new PackedBuilder(schema, table.newHasher(table.parts()), part, duplicates, space);
    }
  };

  /** What a file's {@link Part#positions} are called, in manifests and messages. */
  public final String positions;

  Layout(String positions) {
    this.positions = positions;
  }

  /** The name in options and manifests, which the names of the files end in. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Optional<Layout> ofLabel(String label) {
    return Arrays.stream(values())
        .filter(layout -> layout.label().equalsIgnoreCase(label))
        .findAny();
  }

  /** Opens a file that a key finds rows in, or closes its bytes and refuses it. */
  public abstract Part open(Bytes file);

  /** How many of a file's bytes its digest covers. */
  public abstract long digestedLength(long fileLength);

  /** Checks every byte of a file against its checksums and its digest. */
  public abstract List<Problem> checkBytes(Bytes file);

  /**
   * Returns a lookup that fills a batch.
   *
   * @param files gives each of {@code count} files by its number, as {@link GroupFiles} describes
   * @param table what an error is to call the table
   */
  public abstract PartLookup newLookup(
      int count,
      IntFunction<@Nullable Part> files,
      FileSchemas written,
      RowBatch rows,
      String table);

  abstract PartBuilder newBuilder(
      TableDefinition table, int part, boolean deletes, Duplicates duplicates, SortSpace space);
}
