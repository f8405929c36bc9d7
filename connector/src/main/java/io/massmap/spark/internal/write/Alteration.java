package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.History;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.storage.Location;
import io.massmap.spark.internal.write.schema.ColumnChanges;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** {@code ALTER TABLE}: one version with other columns or properties, and the same files. */
public record Alteration(List<? extends TableChange> changes) {
  public Alteration {
    checkKinds(changes);
  }

  /** Refuses any change that is not to a column or a property. */
  public static void checkKinds(List<? extends TableChange> changes) {
    for (TableChange change : changes) {
      if (!(change instanceof TableChange.ColumnChange
          || change instanceof TableChange.SetProperty
          || change instanceof TableChange.RemoveProperty)) {
        throw new InvalidInputException(
            "Cannot alter a massmap table",
            "constraints and clustering are not supported; only its columns and properties can change");
      }
    }
  }

  public void commit(SparkSession spark, Location location) {

    TableTransaction table = new TableTransaction(spark, location);
    table.commit(
        ofColumns().isEmpty() ? Operation.PROPERTIES : Operation.ALTER,
        (newest, next) -> {
          if (newest == null) {
            throw History.noTable(location.log(spark));
          }
          String name = location.toString();
          HashManifest altered =
              applyTo(newest, name).withCommit(withProperties(newest.commit(), newest, name));
          return altered.equals(newest)
              ? Optional.empty()
              : Optional.of(altered.withCommit(withProperties(next, newest, name)));
        });
  }

  public List<TableChange> ofColumns() {
    return changes.stream()
        .filter(TableChange.ColumnChange.class::isInstance)
        .map(TableChange.class::cast)
        .toList();
  }

  /** Does what {@link #commit} would to a table that has no files yet. */
  public TableDefinition check(TableDefinition table, String name) {
    return applyTo(
            new HashManifest(Commit.first(Operation.CREATE, Instant.EPOCH), table, List.of()), name)
        .definition();
  }

  /** Refuses to give an option that defines a table another value. */
  public static void checkOption(
      HashManifest table, String name, String property, @Nullable String value) {
    String stored = new CaseInsensitiveStringMap(Options.of(table)).get(property);
    if (Options.OF_TABLES.stream().anyMatch(property::equalsIgnoreCase)
        && (value == null || !value.equalsIgnoreCase(stored))) {
      throw new InvalidInputException(
          "Cannot alter option '" + property + "' of " + name,
          Options.OF_WRITES.stream().anyMatch(property::equalsIgnoreCase)
              ? "a table at a path does not store it; give it to each write"
              : "the table's files depend on it; rewrite the table by CREATE OR REPLACE TABLE ... OPTIONS (...) AS SELECT");
    }
  }

  private HashManifest applyTo(HashManifest table, String name) {
    ColumnChanges columns = new ColumnChanges(table.definition(), name, !table.files().isEmpty());
    ofColumns().forEach(change -> columns.apply((TableChange.ColumnChange) change));
    return ofColumns().isEmpty() ? table : table.withColumns(columns.definition());
  }

  private Commit withProperties(Commit commit, HashManifest table, String name) {
    Commit changed = commit;
    for (TableChange change : changes) {
      if (change instanceof TableChange.SetProperty set) {
        checkOption(table, name, set.property(), set.value());
        changed = withProperty(changed, set.property(), set.value(), name);
      } else if (change instanceof TableChange.RemoveProperty remove) {
        checkOption(table, name, remove.property(), null);
        changed = withProperty(changed, remove.property(), null, name);
      }
    }
    return changed;
  }

  private static Commit withProperty(
      Commit commit, String property, @Nullable String value, String name) {
    if (property.equals(TableCatalog.PROP_LOCATION)) {
      throw new InvalidInputException(
          "Cannot move " + name, "its name is its path; move its folder, or clone it");
    }
    if (property.equalsIgnoreCase(Options.LABEL)) {
      return commit.withLabel(value);
    }
    Map<String, String> properties = new HashMap<>(commit.notes().properties());
    if (Options.OF_TABLES.stream().noneMatch(property::equalsIgnoreCase)) {
      properties.compute(property, (unused, old) -> value);
    }
    return commit.withNotes(commit.notes().withProperties(properties));
  }
}
