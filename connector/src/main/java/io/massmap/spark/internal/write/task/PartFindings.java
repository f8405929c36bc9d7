package io.massmap.spark.internal.write.task;

import io.massmap.format.Problem;
import io.massmap.format.internal.Text;
import io.massmap.format.internal.part.DuplicateKeysException;
import io.massmap.format.internal.table.PartFile;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.codec.TableBatch;
import io.massmap.spark.internal.write.schema.Nullability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** One task's findings about its rows, for the driver to act on. */
public final class PartFindings {
  private static final int MAX_SHOWN_KEY_LENGTH = 200;

  private final int part;
  private final RowLayout layout;
  private final int[] keyOrdinals;
  private final long[] nullsByKeyColumn;
  private final List<StructField> watched;
  private final int[] watchedOrdinals;
  private final boolean[] hasNewNull;
  private final List<Problem> duplicates = new ArrayList<>();
  private final RowTally tally;
  private long nullKeyRows;
  private long duplicatedKeys;
  private boolean hasRepeatedMatch;
  private @Nullable Problem refusal;

  PartFindings(ExportSpec export, int part) {
    this.part = part;
    this.tally = new RowTally(export);
    this.layout = RowLayout.of(export.definition());
    this.keyOrdinals = export.ordinals(layout.key());
    this.nullsByKeyColumn = new long[keyOrdinals.length];
    this.watched = Nullability.atRisk(layout.schema(), export.storedColumns());
    this.watchedOrdinals = export.ordinals(watched.stream().map(StructField::name).toList());
    this.hasNewNull = new boolean[watched.size()];
  }

  void addNullKey(InternalRow row) {
    nullKeyRows++;
    for (int i = 0; i < keyOrdinals.length; i++) {
      nullsByKeyColumn[i] += row.isNullAt(keyOrdinals[i]) ? 1 : 0;
    }
  }

  long nullKeyRows() {
    return nullKeyRows;
  }

  /** Records a row that is to be stored. */
  void add(InternalRow row) {
    tally.add(row);
    for (int i = 0; i < hasNewNull.length; i++) {
      StructField stored = watched.get(i);
      hasNewNull[i] =
          hasNewNull[i]
              || Nullability.hasForbidden(
                  row, watchedOrdinals[i], stored.dataType(), stored.nullable());
    }
  }

  void addDuplicates(DuplicateKeysException found, String subfolder) {
    duplicatedKeys += found.keys();
    if (duplicates.isEmpty()) {
      found
          .examples()
          .forEach(
              example ->
                  duplicates.add(
                      Problem.of(
                          describe(layout, example.key(), subfolder),
                          example.occurrences() + " rows")));
    }
  }

  void addRepeatedMatch() {
    hasRepeatedMatch = true;
  }

  void refuse(Problem problem) {
    refusal = problem;
  }

  boolean isRefused() {
    return refusal != null || hasRepeatedMatch;
  }

  PartOutcome outcome(List<PartFile> files) {
    return new PartOutcome(
        files,
        IntStream.range(0, hasNewNull.length)
            .filter(i -> hasNewNull[i])
            .mapToObj(i -> watched.get(i).name())
            .toList(),
        Arrays.stream(nullsByKeyColumn).boxed().toList(),
        nullKeyRows,
        duplicatedKeys,
        duplicates,
        Problem.group("part " + part, Stream.ofNullable(refusal).toList()).stream().toList(),
        hasRepeatedMatch,
        tally);
  }

  /** Shows a stored key, and the folder of its partition. */
  public static String describe(RowLayout layout, byte[] encoded, String subfolder) {
    InternalRow key = TableBatch.keyDecoder(layout).apply(encoded);
    List<String> columns = new ArrayList<>();
    for (StructField field : layout.keyFields()) {
      DataType type = field.dataType();
      String value =
          Text.shorten(
              new Literal(key.get(columns.size(), type), type).toString(), MAX_SHOWN_KEY_LENGTH);
      columns.add(field.name() + " = " + (type instanceof StringType ? "'" + value + "'" : value));
    }
    return String.join(", ", columns) + (subfolder.isEmpty() ? "" : " in " + subfolder);
  }
}
