package io.massmap.spark;

import io.massmap.spark.internal.procedure.Calls;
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
    return Calls.load(procedure.name());
  }

  @Override
  public Identifier[] listProcedures(String[] namespace) {
    return Calls.names().stream()
        .map(name -> Identifier.of(namespace, name))
        .toArray(Identifier[]::new);
  }
}
