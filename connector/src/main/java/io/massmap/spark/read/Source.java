package io.massmap.spark.read;

import io.massmap.spark.lookup.Routing;
import io.massmap.spark.option.ReadSettings;
import io.massmap.spark.storage.Location;
import io.massmap.spark.storage.OpenFiles;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * One version of a table of any kind. Two are equal only if they hold the same rows, and {@code
 * toString} names the table in plans.
 */
public interface Source extends Serializable {
  Location location();

  /** How a plan calls a scan of this. */
  String description();

  StructType schema();

  /** The columns by which rows are looked up, which are never null; none if no row can be. */
  List<String> keyColumns();

  /** Why there are no key columns, if there are none. */
  default Optional<String> whyNoLookup() {
    return Optional.empty();
  }

  boolean hasUniqueKeys();

  long rows();

  long bytes();

  /** What to scan for the rows that meet some filters, with a piece for each file. */
  List<Piece> pieces(List<Predicate> filters);

  PieceReader newScan(OpenFiles files, List<String> columns);

  /** See {@link io.massmap.spark.lookup.LookupTable#open}. */
  FileLookup newLookup(
      OpenFiles files, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns);

  /** See {@link io.massmap.spark.lookup.LookupTable#routing}. */
  default Optional<Routing> routing(List<Expression> probeKeys) {
    return Optional.empty();
  }

  /** Takes the types of a schema that a user gave, for columns whose type the files leave open. */
  default Source withTypes(StructType wanted) {
    return this;
  }

  default List<StructField> keyFields() {
    return keyColumns().stream().map(schema()::apply).toList();
  }

  default OpenFiles openFiles(ReadSettings settings) {
    return new OpenFiles(location(), hashCode(), settings);
  }
}
