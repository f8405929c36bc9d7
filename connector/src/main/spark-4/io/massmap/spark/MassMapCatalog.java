package io.massmap.spark;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Spelling;
import java.util.List;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.ProcedureCatalog;
import org.apache.spark.sql.connector.catalog.procedures.UnboundProcedure;

/**
 * The catalog behind {@code massmap.`/some/path`}, {@code massmap.database.table} and {@code CALL
 * massmap.compact(...)}. {@link MassMapExtensions} registers it.
 */
public final class MassMapCatalog extends NameCatalog implements ProcedureCatalog {
  /** The namespace {@code system}, in which other catalogs have theirs, may be given too. */
  @Override
  public UnboundProcedure loadProcedure(Identifier procedure) {
    List<String> names = Procedure.ALL.stream().map(Procedure::name).toList();
    return Procedure.ALL.stream()
        .filter(known -> known.name().equalsIgnoreCase(procedure.name()))
        .findAny()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "procedure '" + procedure.name() + "'",
                    "there is none; " + Spelling.advice(procedure.name(), names)));
  }

  @Override
  public Identifier[] listProcedures(String[] namespace) {
    return Procedure.ALL.stream()
        .map(procedure -> Identifier.of(namespace, procedure.name()))
        .toArray(Identifier[]::new);
  }
}
