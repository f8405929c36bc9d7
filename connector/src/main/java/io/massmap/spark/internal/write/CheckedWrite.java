package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.shim.Plans;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A write that has passed its checks, and has changed nothing yet.
 *
 * @param rows the input, converted to the table's columns
 */
record CheckedWrite(WriteRequest request, LogicalPlan rows, Export export, WriteCommit commit) {
  /** Spark shuffles, commits and aborts only for a V2 write, so this runs as an append. */
  void run() {
    Plans.append(request.spark(), new Target(export.input(), begin(export)), rows);
  }

  /** Returns the write for Spark to run on rows that it has converted itself. */
  Write toWrite(StructType converted) {
    if (!typesOf(converted).equals(typesOf(export.input()))) {
      throw new InvalidInputException(
          "Cannot export to " + export.location(),
          "it has the columns (%s), and the statement gives (%s); load it again, or alter the named table to match"
              .formatted(export.input().toDDL(), converted.toDDL()));
    }
    return begin(
        new Export(
            export.location(),
            export.definition(),
            converted,
            export.kind(),
            export.dropNullKeys()));
  }

  private Write begin(Export tasks) {
    return new ExportWrite(
        tasks,
        new TableTransaction(request.spark(), tasks.location()),
        commit,
        request.afterCommit());
  }

  private static Map<String, String> typesOf(StructType columns) {
    return Arrays.stream(columns.fields())
        .collect(Collectors.toMap(StructField::name, field -> field.dataType().catalogString()));
  }

  @SuppressWarnings("deprecation") // Spark 3.5 still requires schema().
  private record Target(StructType schema, Write build) implements SupportsWrite, WriteBuilder {
    @Override
    public String name() {
      return build.description();
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.BATCH_WRITE, TableCapability.ACCEPT_ANY_SCHEMA);
    }

    @Override
    public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
      return this;
    }
  }
}
