package io.massmap.spark.internal.source.foreign;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.bytes.Parallel;
import io.massmap.format.internal.key.KeyHasher;
import io.massmap.format.internal.key.KeyType;
import io.massmap.format.internal.part.rowwise.BatchLookup;
import io.massmap.format.internal.part.rowwise.Lookup;
import io.massmap.format.internal.part.rowwise.RoutedLookup;
import io.massmap.format.internal.rows.FileColumns;
import io.massmap.format.internal.store.Folder;
import io.massmap.format.internal.table.TableFiles;
import io.massmap.spark.internal.codec.BatchDecoder;
import io.massmap.spark.internal.codec.ProbeKeys;
import io.massmap.spark.internal.lookup.RowLookup;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.read.EntryLookup;
import io.massmap.spark.internal.read.EntryScan;
import io.massmap.spark.internal.read.FileLookup;
import io.massmap.spark.internal.read.Piece;
import io.massmap.spark.internal.read.PieceReader;
import io.massmap.spark.internal.read.Source;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.storage.OpenFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * One massmap file or several, as the columns {@code key} and {@code value}. Any file may have any
 * key, so each key is looked up in all of them.
 *
 * @param files those that have entries, or one that has none
 * @param keyIsTyped whether the keys have a type that cannot be nil
 */
public record ForeignFiles(
    Location location,
    List<ForeignFile> files,
    ColumnMapping key,
    ColumnMapping value,
    boolean keyIsTyped)
    implements Source {
  static final String KEY = "key";
  private static final String VALUE = "value";
  private static final String SUFFIX = ".massmap";

  /** Past this many files, asking each of them for every key is slower than Spark's own join. */
  private static final int MAX_FILES_TO_ASK = 64;

  /**
   * Opens a file, the files in a folder, or those that a glob matches. Files that record their
   * columns are read as those.
   */
  public static Source open(GivenPath path) throws IOException {
    // The parts of a write that was never committed are not data.
    GivenPath.Listing listing =
        path.files(name -> name.endsWith(SUFFIX) && !TableFiles.isPartName(name));
    if (listing.names().isEmpty()) {
      throw path.refusal(
          path.isFolder() && !path.asFolder().folder().list("").isEmpty()
              ? "it is not a massmap table, as it has no manifest in _massmap, nor a .massmap file of another program; give the folder that an export wrote, a file or a glob"
              : "the path does not exist, or the glob matches no file; check the path");
    }
    if (listing.names().stream()
            .filter(name -> TableFiles.isPartName(name.replaceFirst(".*/", "")))
            .count()
        > 1) {
      throw path.refusal(
          "it matches a table's files, which may belong to different versions; give the table's folder");
    }
    List<ForeignFile> all = inspect(listing);
    List<ForeignFile> filled = all.stream().filter(file -> file.entries() > 0).toList();
    List<ForeignFile> files = filled.isEmpty() ? List.of(all.get(0)) : filled;
    ForeignFile first = files.get(0);
    String valueName =
        files.stream()
            .map(ForeignFile::valueName)
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElse("");
    for (ForeignFile file : files) {
      if (!file.keyName().equals(first.keyName())
          || !(file.valueName().isEmpty() || file.valueName().equals(valueName))) {
        throw path.refusal(
            "%s has the types (%s, %s), but others have (%s, %s); load them separately"
                .formatted(
                    file.file().name(),
                    file.keyName(),
                    file.valueName(),
                    first.keyName(),
                    valueName));
      }
    }
    ForeignFiles pairs =
        new ForeignFiles(
            listing.location(),
            files,
            ColumnMapping.of(first.keyName()),
            ColumnMapping.of(valueName),
            KeyType.parse(first.keyName()).isPresent());
    return FileColumns.of(valueName)
        .<Source>map(columns -> ConvertedFiles.of(pairs, columns))
        .orElse(pairs);
  }

  private static List<ForeignFile> inspect(GivenPath.Listing listing) {
    Folder folder = listing.location().folder();
    ForeignFile[] files = new ForeignFile[listing.names().size()];
    Parallel.forEach(
        files.length,
        i -> {
          try {
            files[i] = ForeignFile.inspect(folder, listing.names().get(i));
          } catch (IOException e) {
            throw new StorageException(
                "Cannot read " + folder.locationOf(listing.names().get(i)), e);
          }
        });
    return List.of(files);
  }

  @Override
  public Source withTypes(StructType wanted) {
    return new ForeignFiles(
        location, files, retyped(key, KEY, wanted), retyped(value, VALUE, wanted), keyIsTyped);
  }

  @Override
  public String description() {
    return "MassMapScan " + label();
  }

  @Override
  public StructType schema() {
    return new StructType().add(KEY, key.type(), !keyIsTyped).add(VALUE, value.type(), true);
  }

  @Override
  public List<String> keyColumns() {
    return whyNoLookup().isEmpty() ? List.of(KEY) : List.of();
  }

  @Override
  public Optional<String> whyNoLookup() {
    if (files.size() > MAX_FILES_TO_ASK) {
      return Optional.of("each key would be looked up in over " + MAX_FILES_TO_ASK + " files");
    }
    for (ForeignFile file : files) {
      if (file.lookup() == null) {
        return Optional.of(file.obstacle() + " (" + file.file().name() + ")");
      }
      if (!ForeignKeys.canEncode(file.lookup().type(), key.type())) {
        return Optional.of("keys of type " + file.keyName() + " are read as " + key.type().sql());
      }
    }
    return Optional.empty();
  }

  @Override
  public boolean hasUniqueKeys() {
    return false;
  }

  @Override
  public long rows() {
    return files.stream().mapToLong(ForeignFile::entries).sum();
  }

  @Override
  public long bytes() {
    return files.stream().mapToLong(file -> file.file().length()).sum();
  }

  @Override
  public int fileCount() {
    return files.size();
  }

  @Override
  public boolean parsesRows() {
    return true;
  }

  @Override
  public List<Piece> pieces(List<Predicate> filters) {
    List<Piece> pieces = new ArrayList<>();
    files.forEach(
        file ->
            pieces.add(
                new Piece(pieces.size(), 0, file.buckets(), file.file().length(), file.entries())));
    return pieces;
  }

  @Override
  public PieceReader newScan(OpenFiles open, List<String> columns) {
    return scanWith(open, new ForeignDecoder(this, columns, EntryScan.BATCH_SIZE));
  }

  PieceReader scanWith(OpenFiles open, BatchDecoder decoder) {
    return new EntryScan(
        open,
        files.stream().map(ForeignFile::file).toList(),
        piece ->
            open.forScan(files.get(piece.file()).file())
                .entries((int) piece.from(), (int) piece.to()),
        decoder);
  }

  @Override
  public FileLookup newLookup(
      OpenFiles open, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    KeyType type = Objects.requireNonNull(files.get(0).lookup()).type();
    return lookUpWith(
        open,
        ForeignKeys.of(type, keyTypes.get(0), keyOrdinals[0]),
        new ForeignDecoder(this, columns, RowLookup.BATCH_SIZE));
  }

  FileLookup lookUpWith(OpenFiles open, ProbeKeys probe, BatchDecoder decoder) {
    return new EntryLookup(open, () -> lookUpAll(open), probe, decoder, toString());
  }

  private BatchLookup lookUpAll(OpenFiles open) {
    List<BatchLookup> lookups = new ArrayList<>();
    for (ForeignFile file : files) {
      ForeignFile.Keys keys = Objects.requireNonNull(file.lookup());
      lookups.add(
          new RoutedLookup(
              new KeyHasher(keys.type(), keys.hash(), 1),
              new Lookup(1, part -> open.forLookups(file.file()))));
    }
    return BatchLookup.ofAll(lookups);
  }

  @Override
  public String toString() {
    return location + (files.size() == 1 ? "/" : ", ") + label();
  }

  private String label() {
    return files.size() == 1 ? files.get(0).file().name() : files.size() + " files";
  }

  private ColumnMapping retyped(ColumnMapping typing, String column, StructType wanted) {
    Optional<DataType> given =
        new ColumnNames(wanted, true).find(column).map(StructField::dataType);
    if (given.isPresent() && !Transcoder.supports(given.get())) {
      throw new InvalidInputException(
          "Cannot read " + this,
          "column '%s' cannot have the type %s; use numbers, booleans, dates, timestamps, strings, binary, and arrays, maps and structs of those"
              .formatted(column, given.get().sql()));
    }
    if (given.isPresent()
        && given.get().existsRecursively(ForeignFiles::hasScale)
        && files.stream().anyMatch(ForeignFile::mayBePart)) {
      throw new InvalidInputException(
          "Cannot read " + this,
          "a table's part stores the decimal 19.99 as 1999, and only its manifest has the scale; read the table's folder, or give column '%s' whole numbers and scale them yourself"
              .formatted(column));
    }
    return given.map(typing::as).orElse(typing);
  }

  private static boolean hasScale(DataType type) {
    return type instanceof DecimalType decimal && decimal.scale() != 0;
  }
}
