package io.massmap.benchmarks.spark;

import io.massmap.benchmarks.spark.Contender.Run;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;

/** The join of a workload in DuckDB, on the same Parquet files and the same cores. */
final class DuckDb implements Contender {
  private final String name;
  private final String columns;
  private final String join;
  private final String joined;
  private final Supplier<String> sparkAnswer;

  /** An inner join by the key. */
  DuckDb(Warehouse warehouse, Workload workload) {
    this("DuckDB", warehouse, workload, "%s probe JOIN %s keyed USING (" + Input.KEY + ")");
  }

  /**
   * {@code from} is what follows {@code FROM}, with placeholders for the probe side and the table.
   */
  DuckDb(String name, Warehouse warehouse, Workload workload, String from) {
    this.name = name;
    Path joinedRows = warehouse.joinedFolder(workload);
    Dataset<Row> result = warehouse.read("parquet", joinedRows);
    this.columns =
        Stream.of(result.schema().fields())
            .map(field -> ", sum(" + term(field) + ")")
            .collect(Collectors.joining("", "count(*)", ""));
    this.join =
        from.formatted(
            scan(warehouse.parquetFolder(workload.probe())),
            scan(warehouse.parquetFolder(workload.table())));
    this.joined = scan(joinedRows);
    this.sparkAnswer = () -> Digest.collect(Digest.of(result));
  }

  @Override
  public String name() {
    return name;
  }

  /**
   * DuckDB hashes unlike Spark, so the stored result of the join stands between the two answers.
   */
  @Override
  public Run run() {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET threads = " + Runtime.getRuntime().availableProcessors());
      String expected = digest(statement, joined);
      long start = System.nanoTime();
      String found = digest(statement, join);
      double seconds = (System.nanoTime() - start) / 1e9;
      return new Run(seconds, found.equals(expected) ? sparkAnswer.get() : found);
    } catch (SQLException e) {
      throw new IllegalStateException("DuckDB failed", e);
    }
  }

  private String digest(Statement statement, String rows) throws SQLException {
    try (ResultSet result =
        statement.executeQuery("SELECT [" + columns + "]::VARCHAR FROM " + rows)) {
      result.next();
      return result.getString(1);
    }
  }

  /** The work that {@link Digest} does for a column. */
  private static String term(StructField field) {
    if (field.dataType().equals(DataTypes.IntegerType)) {
      return field.name();
    }
    return field.dataType().equals(DataTypes.LongType)
        ? field.name() + " & " + Digest.LOW_BITS
        : "(hash(%s) & %d::UBIGINT)::BIGINT".formatted(field.name(), Digest.LOW_BITS);
  }

  private static String scan(Path folder) {
    return "read_parquet('" + folder.toString().replace("'", "''") + "/*.parquet')";
  }
}
