package io.massmap.spark.internal.read;

import io.massmap.format.internal.table.ColumnSummary;
import io.massmap.spark.internal.lookup.Routing;
import io.massmap.spark.internal.option.ReadSettings;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.storage.OpenFiles;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Rows that Spark can scan or look up: a table at one version, or files from elsewhere. Two are
 * equal only if they hold the same rows, and {@code toString} names the table in plans.
 */
public interface Source extends Serializable {
  Location location();

  /** How a plan calls a scan of this. */
  String description();

  StructType schema();

  /**
   * The columns by which rows are looked up, which are never null; none if no row can be, or only
   * by its range.
   */
  List<String> keyColumns();

  /** See {@link io.massmap.spark.internal.lookup.JoinTable#rangeColumns}. */
  default List<String> rangeColumns() {
    return List.of();
  }

  /** Why there are no key columns, if there are none. */
  default Optional<String> whyNoLookup() {
    return Optional.empty();
  }

  /** The columns that have one value in each partition. */
  default List<String> partitionBy() {
    return List.of();
  }

  /** The values of those columns in each partition, in Spark's internal form. */
  default List<List<@Nullable Object>> partitions() {
    return List.of(List.of());
  }

  /** Whether {@link #where} can take a predicate. */
  default boolean decides(Predicate predicate) {
    return false;
  }

  /** Returns exactly the rows that meet predicates which this source {@link #decides}. */
  default Source where(List<Predicate> predicates) {
    return this;
  }

  /** How a table was made, as options. */
  default Map<String, String> properties() {
    return Map.of();
  }

  /** Whether a key has at most one row in each partition. */
  boolean hasUniqueKeys();

  /** The number of rows or, unless {@link #knowsRows}, more. The same holds for each piece. */
  long rows();

  default boolean knowsRows() {
    return true;
  }

  long bytes();

  int fileCount();

  /** What is known of a column's values, of {@link #summarizedRows}. */
  default Optional<ColumnSummary> summary(String column) {
    return Optional.empty();
  }

  default long summarizedRows() {
    return 0;
  }

  /** Whether each row that is found has to be parsed. */
  default boolean parsesRows() {
    return false;
  }

  /** What to scan for the rows that meet some filters, with a piece for each file. */
  List<Piece> pieces(List<Predicate> filters);

  PieceReader newScan(OpenFiles files, List<String> columns);

  /** See {@link io.massmap.spark.internal.lookup.LookupScan#givesArrayViews}. */
  default boolean givesArrayViews(List<String> columns) {
    return false;
  }

  /** See {@link io.massmap.spark.internal.lookup.JoinTable#open}. */
  FileLookup newLookup(
      OpenFiles files, List<DataType> keyTypes, int[] keyOrdinals, List<String> columns);

  /** See {@link io.massmap.spark.internal.lookup.JoinTable#routing}. */
  default Optional<Routing> routing(List<Expression> probeKeys) {
    return Optional.empty();
  }

  /** What a range table has in place of {@link #newLookup} and {@link #routing}. */
  default Optional<RangeSource> ranges() {
    return Optional.empty();
  }

  /** Adopts the types of a schema that a user gave, for columns whose type the files leave open. */
  default Source withTypes(StructType wanted) {
    return this;
  }

  default List<StructField> keyFields() {
    return keyColumns().stream().map(schema()::apply).toList();
  }

  /** What a lookup must be given before the key: the partition columns, if there is a choice. */
  default List<StructField> routingFields() {
    return partitions().size() > 1
        ? partitionBy().stream().map(schema()::apply).toList()
        : List.of();
  }

  default OpenFiles openFiles(ReadSettings settings) {
    return new OpenFiles(location(), hashCode(), settings);
  }
}
