package io.massmap.spark.internal.catalog;

import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.option.ColumnNames;
import io.massmap.spark.internal.source.table.Constraints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataType$;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The columns of a named table. Its catalog's list gives their order, and may leave some out. The
 * files decide once they have changed under that list.
 */
public final class NamedColumns {
  /**
   * The property of a record whose list was not meant to leave any column out. Release 0.1.0 did
   * not set it.
   */
  public static final String SHOWS_ALL = "massmap.allColumns";

  private NamedColumns() {}

  /**
   * An earlier version has its own order, but partition columns come last if the catalog has put
   * them there.
   */
  static StructType ofEarlier(StructType listed, List<String> partitionBy, TableDefinition table) {
    List<String> names = List.of(listed.fieldNames());
    boolean endsInPartitions =
        names
            .subList(Math.max(0, names.size() - partitionBy.size()), names.size())
            .equals(partitionBy);
    return new StructType(
        Arrays.stream(Constraints.forWriting(RowLayout.of(table).schema()).fields())
            .sorted(
                Comparator.comparing(
                    column -> endsInPartitions ? partitionBy.indexOf(column.name()) : 0))
            .toArray(StructField[]::new));
  }

  /** {@code showsAll} says whether the record has {@link #SHOWS_ALL}. */
  static StructType of(StructType listed, TableDefinition table, boolean showsAll) {
    StructType marked = RowLayout.of(table).schema();
    ColumnNames stored =
        new ColumnNames(Constraints.forWriting(marked), SQLConf.get().caseSensitiveAnalysis());
    ColumnNames list = new ColumnNames(listed, stored.caseSensitive());
    List<StructField> columns = new ArrayList<>();
    for (StructField column : listed.fields()) {
      stored
          .find(column.name())
          .ifPresent(
              found ->
                  columns.add(
                      isLike(column, found)
                          ? found.getComment().map(column::withComment).getOrElse(() -> column)
                          : found));
    }
    boolean isCurrent =
        !listed.isEmpty()
            && misfits(listed, stored).isEmpty()
            && Arrays.stream(marked.fields())
                .noneMatch(
                    column -> Constraints.wasAdded(column) && list.find(column.name()).isEmpty());
    int place = 0;
    for (StructField column : stored.schema().fields()) {
      Optional<StructField> known = list.find(column.name());
      if (known.isPresent()) {
        place = 1 + columns.stream().map(field -> list.find(field.name())).toList().indexOf(known);
      } else if (showsAll || !isCurrent) {
        columns.add(place++, column);
      }
    }
    return new StructType(columns.toArray(StructField[]::new));
  }

  /** The names of the listed columns that the files lack, or have with another type. */
  public static List<String> misfits(StructType listed, ColumnNames stored) {
    return Arrays.stream(listed.fields())
        .filter(
            column -> stored.find(column.name()).filter(found -> isLike(column, found)).isEmpty())
        .map(StructField::name)
        .toList();
  }

  private static boolean isLike(StructField listed, StructField stored) {
    return SQLConf.get().caseSensitiveAnalysis()
        ? DataType.equalsIgnoreNullability(listed.dataType(), stored.dataType())
        : DataType$.MODULE$.equalsIgnoreCaseAndNullability(listed.dataType(), stored.dataType());
  }
}
