package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.MessagePackWriter;
import io.massmap.format.internal.part.Addresser;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Runs;
import io.massmap.format.internal.table.TableDefinition;
import io.massmap.spark.internal.codec.RowEncoder;
import io.massmap.spark.internal.codec.RowLayout;
import io.massmap.spark.internal.read.KeyFilter;
import io.massmap.spark.internal.read.RowFilter;
import io.massmap.spark.internal.shim.Scala;
import io.massmap.spark.internal.source.table.Constraints;
import io.massmap.spark.internal.source.table.Partitions;
import io.massmap.spark.internal.write.task.TaskResources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** {@code DELETE FROM}: of whole partitions, or of listed keys. It reads none of the table. */
public final class Deletion {
  private final TableTransaction changes;
  private final List<Predicate> predicates;
  private final @Nullable StructType declared;

  Deletion(TableTransaction changes, List<Predicate> predicates, @Nullable StructType declared) {
    this.declared = declared;
    this.changes = changes;
    this.predicates = predicates;
  }

  /** Whether the predicates choose whole partitions, or list keys. */
  public static boolean canTake(TableDefinition table, List<Predicate> predicates) {
    Partitions partitions = Partitions.of(table);
    List<StructField> key = RowLayout.of(table).keyFields();
    return predicates.stream().allMatch(partitions::decide)
        || (KeyFilter.keys(List.of(), List.of(List.of()), key, predicates).isPresent()
            && RowFilter.of(
                    predicates, Stream.concat(partitions.columns().stream(), key.stream()).toList())
                .isPresent());
  }

  /** Deletes the rows that meet all the predicates. */
  OptionalLong commit() {
    return changes.commit(
        Operation.DELETE,
        (newest, next) -> {
          if (newest == null) {
            throw changes.conflict("removed the table");
          }
          return Optional.of(applyTo(newest).withCommit(next));
        });
  }

  private HashManifest applyTo(HashManifest table) throws IOException {
    if (!Constraints.unpadded(Constraints.asDeclared(table.definition(), declared)).isEmpty()
        && predicates.stream().anyMatch(predicate -> predicate.references().length > 0)) {
      throw refusal(UnpaddedKeys.WAY_OUT + ". Or");
    }
    Partitions partitions = Partitions.of(table.definition());
    List<Predicate> decided = predicates.stream().filter(partitions::decide).toList();
    List<PartFile> files = partitions.matching(table.files(), decided);
    return decided.size() == predicates.size()
        ? TableTransaction.minus(table, files)
        : changes.plus(table, writeTombstones(table.withFiles(files), partitions));
  }

  private List<PartFile> writeTombstones(HashManifest table, Partitions partitions)
      throws IOException {
    RowLayout layout = RowLayout.of(table.definition()).keyOnly();
    List<StructField> key = layout.keyFields();
    List<UnsafeRow> candidates =
        KeyFilter.keys(List.of(), List.of(List.of()), key, predicates)
            .orElseThrow(() -> refusal(table));
    RowFilter filter =
        RowFilter.of(
                predicates, Stream.concat(partitions.columns().stream(), key.stream()).toList())
            .orElseThrow(() -> refusal(table));
    Map<Integer, List<Key>> byPart = route(candidates, layout, table.definition());
    List<PartFile> written = new ArrayList<>();
    for (Runs runs : table.runs()) {
      PartFile oldest = runs.files().get(0);
      List<@Nullable Object> partition = partitions.newCodec().decode(oldest.partition());
      try (PartBuilder builder =
          table.definition().newTombstoneBuilder(oldest.part(), TaskResources.newSpace(0))) {
        for (Key candidate : byPart.getOrDefault(oldest.part(), List.of())) {
          if (filter.test(Stream.concat(partition.stream(), candidate.values.stream()).toList())) {
            builder.addEncoded(candidate.entry, 0, candidate.entry.length);
          }
        }
        oldest
            .target(true)
            .write(changes.transaction.folder(), builder)
            .ifPresent(
                file -> {
                  changes.transaction.stage(List.of(file.name()));
                  written.add(file);
                });
      }
    }
    return written;
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Key(List<Object> values, byte[] entry) {}

  private static Map<Integer, List<Key>> route(
      List<UnsafeRow> keys, RowLayout layout, TableDefinition table) {
    RowEncoder encoder = new RowEncoder(layout, layout.key());
    Addresser addresser = table.newAddresser();
    Map<Integer, List<Key>> byPart = new HashMap<>();
    for (UnsafeRow key : keys) {
      MessagePackWriter entry = new MessagePackWriter();
      encoder.write(key, entry);
      addresser.hash(entry.buffer(), 0);
      byPart
          .computeIfAbsent(addresser.part(), part -> new ArrayList<>())
          .add(new Key(Scala.list(key.toSeq(layout.schema())), entry.toByteArray()));
    }
    return byPart;
  }

  private InvalidInputException refusal(HashManifest table) {

    return refusal(
        "through a view that changes the columns, or in a session without massmap's extension, the condition must choose whole partitions, or list keys %s by = or IN. For any other, name the table in a session that has the jar in --jars, or"
            .formatted(table.definition().rowKey()));
  }

  private InvalidInputException refusal(String reason) {
    return new InvalidInputException(
        "Cannot delete from "
            + changes.transaction.folder().location()
            + " where "
            + RowFilter.describe(predicates),
        reason
            + " select the keys and write them with option(\"operation\", \"delete\") in the mode 'append'");
  }
}
