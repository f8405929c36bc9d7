package io.massmap.spark.internal.source.odht;

import io.massmap.format.InvalidInputException;
import io.massmap.format.Problem;
import io.massmap.format.internal.odht.OdhtFile;
import io.massmap.format.internal.odht.OdhtFormat;
import io.massmap.format.internal.odht.OdhtHash;
import io.massmap.format.internal.odht.OdhtHeader;
import io.massmap.format.internal.store.ExternalFile;
import io.massmap.format.internal.store.Folder;
import io.massmap.spark.internal.codec.Numbers;
import io.massmap.spark.internal.codec.StridedColumn;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.read.FileLookup;
import io.massmap.spark.internal.read.Piece;
import io.massmap.spark.internal.read.PieceReader;
import io.massmap.spark.internal.read.Source;
import io.massmap.spark.internal.storage.GivenPath;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.storage.OpenFiles;
import io.massmap.spark.internal.storage.ReadMetric;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** One odht file, whose key and value are each bytes or a number. */
public record OdhtTable(
    Location location,
    ExternalFile<OdhtFile> file,
    OdhtHeader header,
    boolean hashIsKnown,
    DataType keyType,
    DataType valueType)
    implements Source {
  private static final String KEY = "key";
  private static final String VALUE = "value";
  private static final int SLOTS_PER_BATCH = 4096;

  public static OdhtTable open(GivenPath path, Optional<OdhtHash> hash) throws IOException {
    GivenPath.Listing listing = path.existingFile();
    Folder folder = listing.location().folder();
    ExternalFile<OdhtFile> file =
        ExternalFile.of(folder, listing.names().get(0)).as(new OdhtFormat(hash.orElse(null)));
    try (OdhtFile table = file.read(file.rangedBytes(folder), folder)) {
      return new OdhtTable(
          listing.location(),
          file,
          table.header(),
          table.hash().isPresent(),
          DataTypes.BinaryType,
          DataTypes.BinaryType);
    }
  }

  @Override
  public Source withTypes(StructType wanted) {
    List<Problem> problems = new ArrayList<>();
    DataType key = typeOf(wanted, KEY, header.keyWidth(), problems);
    DataType value = typeOf(wanted, VALUE, header.valueWidth(), problems);
    if (!problems.isEmpty()) {
      throw new InvalidInputException(
          new Problem("Cannot read " + this + " with this schema", "", problems));
    }
    return new OdhtTable(location, file, header, hashIsKnown, key, value);
  }

  @Override
  public String description() {
    return "OdhtScan " + file.name();
  }

  @Override
  public StructType schema() {
    return new StructType().add(KEY, keyType, false).add(VALUE, valueType, false);
  }

  @Override
  public List<String> keyColumns() {
    return whyNoLookup().isEmpty() ? List.of(KEY) : List.of();
  }

  @Override
  public Optional<String> whyNoLookup() {
    if (!hashIsKnown) {
      return Optional.of("neither fx nor unhash finds the keys of " + file.name());
    }
    return keyType.equals(DataTypes.BinaryType) || Numbers.isInteger(keyType)
        ? Optional.empty()
        : Optional.of("equal keys of type " + keyType.sql() + " may have different bytes");
  }

  @Override
  public boolean hasUniqueKeys() {
    return true;
  }

  @Override
  public long rows() {
    return header.entries();
  }

  @Override
  public long bytes() {
    return file.length();
  }

  @Override
  public int fileCount() {
    return 1;
  }

  @Override
  public List<Piece> pieces(List<Predicate> filters) {
    return List.of(new Piece(0, 0, header.slots(), file.length(), header.entries()));
  }

  @Override
  public PieceReader newScan(OpenFiles files, List<String> columns) {
    byte[] entries = new byte[SLOTS_PER_BATCH * header.entryWidth()];
    ColumnarBatch batch = batchOver(entries, columns);
    return new PieceReader() {
      private long next;
      private long end;

      @Override
      public void open(Piece piece) {
        next = piece.from();
        end = piece.to();
      }

      @Override
      public boolean next() {
        int count = 0;
        for (; count == 0 && next < end; next += SLOTS_PER_BATCH) {
          count =
              files.forScan(file).scan(next, (int) Math.min(SLOTS_PER_BATCH, end - next), entries);
        }
        files.counts().add(ReadMetric.BYTES_READ, (long) count * header.entryWidth());
        batch.setNumRows(count);
        return count > 0;
      }

      @Override
      public ColumnarBatch batch() {
        return batch;
      }
    };
  }

  @Override
  public FileLookup newLookup(
      OpenFiles files, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns) {
    return new OdhtRowLookup(this, files, keyTypes.get(0), keyOrdinals[0], columns);
  }

  @Override
  public String toString() {
    return location + "/" + file.name();
  }

  /** A view of entries that lie back to back. */
  ColumnarBatch batchOver(byte[] entries, List<String> columns) {
    ColumnVector keys =
        new StridedColumn(keyType, entries, 0, header.entryWidth(), header.keyWidth());
    ColumnVector values =
        new StridedColumn(
            valueType, entries, header.keyWidth(), header.entryWidth(), header.valueWidth());
    return new ColumnarBatch(
        columns.stream()
            .map(name -> name.equals(KEY) ? keys : values)
            .toArray(ColumnVector[]::new));
  }

  private static DataType typeOf(
      StructType wanted, String column, int width, List<Problem> problems) {
    DataType type =
        new ColumnNames(wanted, true)
            .find(column)
            .map(StructField::dataType)
            .orElse(DataTypes.BinaryType);
    if (!type.equals(DataTypes.BinaryType)
        && Numbers.elementOf(type).filter(number -> number.size() == width).isEmpty()) {
      String detail =
          "the file gives it %d bytes, which %s does not have; use BINARY, or a number of that width";
      problems.add(Problem.of("column '" + column + "'", detail.formatted(width, type.sql())));
    }
    return type;
  }
}
