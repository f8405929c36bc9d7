package io.massmap.format.internal.part;

import io.massmap.format.internal.schema.Schema;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The columns with which each of some files was written.
 *
 * @param schemas the distinct versions; none if every file has the table's present columns
 * @param schemaOfFile gives a position among those, by a file's number
 */
public record FileSchemas(List<Schema> schemas, IntUnaryOperator schemaOfFile) {
  public static final FileSchemas PRESENT = new FileSchemas(List.of(), file -> 0);
}
