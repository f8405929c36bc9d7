package io.massmap.format.internal.table;

import io.massmap.format.InvalidInputException;
import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The members of a manifest other than the table's content. Tags and expiries belong to the whole
 * history, so each commit hands them on to the next.
 *
 * @param version counts commits, from 1
 * @param time in microseconds, and later than that of the version before
 * @param rowsVersion the last version that changed the rows
 * @param tags the version that each names
 * @param streams the last batch of each streaming query that the rows reflect
 * @param expiredBefore earlier versions have been removed, unless they have a tag
 * @param orphansBefore a file from before this time has been removed, unless a version listed it
 * @param tableId a UUID, from the table's first version in format 2 on
 */
public record Commit(
    long version,
    Instant time,
    String operation,
    long rowsVersion,
    @Nullable String label,
    Map<String, Long> tags,
    Map<String, Long> streams,
    long expiredBefore,
    Instant orphansBefore,
    @Nullable String tableId,
    TableNotes notes,
    UnknownFields unknownFields)
    implements Serializable {
  private static final Pattern TAG = Pattern.compile("(?![+-]?\\d+$)\\S(.{0,198}\\S)?");

  public Commit {
    if (version < 1 || expiredBefore > version) {
      throw new IllegalArgumentException(
          "versions count from 1 and expire in order, so " + version + " is not one");
    }
    tags = Map.copyOf(tags);
    streams = Map.copyOf(streams);
  }

  /** The commit of a new table. */
  public static Commit first(Operation operation, Instant now) {
    return new Commit(
        1,
        now.truncatedTo(ChronoUnit.MICROS),
        operation.label(),
        1,
        null,
        Map.of(),
        Map.of(),
        1,
        Instant.EPOCH,
        null,
        TableNotes.NONE,
        UnknownFields.NONE);
  }

  public Commit next(Operation by, Instant now) {
    return new Commit(
            version + 1,
            time.plus(1, ChronoUnit.MICROS),
            by.label(),
            by.changesRows ? version + 1 : rowsVersion,
            label,
            tags,
            streams,
            expiredBefore,
            orphansBefore,
            tableId,
            by.changesRows ? notes.afterChange() : notes,
            unknownFields)
        .noEarlierThan(now);
  }

  public Commit noEarlierThan(Instant now) {
    Instant later = Collections.max(List.of(time, now.truncatedTo(ChronoUnit.MICROS)));
    return new Commit(
        version,
        later,
        operation,
        rowsVersion,
        label,
        tags,
        streams,
        expiredBefore,
        orphansBefore,
        tableId,
        notes,
        unknownFields);
  }

  /** Whether a version could be read when this one was the newest. */
  public boolean retains(long other) {
    return other <= version && (other >= expiredBefore || tags.containsValue(other));
  }

  /** The tags of a version, in order. */
  public List<String> tagsOf(long other) {
    return tags.keySet().stream()
        .filter(tag -> Objects.equals(tags.get(tag), other))
        .sorted()
        .toList();
  }

  /** Why a name cannot become a tag of a table that has had this commit, if any. */
  public static Optional<String> whyNoTag(String name, @Nullable Commit newest) {
    if (!TAG.matcher(name).matches()) {
      return Optional.of(
          "'"
              + name
              + "' cannot be a tag; give 1 to 200 characters that are not a number, with no space at either end");
    }
    return Optional.ofNullable(newest == null ? null : newest.tags.get(name))
        .map(
            taken ->
                "'%s' already names version %d; choose another, or drop that tag first"
                    .formatted(name, taken));
  }

  public Commit withLabel(@Nullable String other) {
    return new Commit(
        version,
        time,
        operation,
        rowsVersion,
        other,
        tags,
        streams,
        expiredBefore,
        orphansBefore,
        tableId,
        notes,
        unknownFields);
  }

  /** Refuses a name that is taken, or that could be mistaken for a number. */
  public Commit withTag(String name, long tagged) {
    whyNoTag(name, this)
        .ifPresent(
            why -> {
              throw new InvalidInputException("tag", why);
            });
    return withTags(put(tags, name, tagged));
  }

  public Commit withTags(Map<String, Long> others) {
    return new Commit(
        version,
        time,
        operation,
        rowsVersion,
        label,
        others,
        streams,
        expiredBefore,
        orphansBefore,
        tableId,
        notes,
        unknownFields);
  }

  public boolean hasBatch(String stream, long batch) {
    return streams.getOrDefault(stream, -1L) >= batch;
  }

  public Commit withBatch(String stream, long batch) {
    return with(put(streams, stream, batch), tableId, notes, unknownFields);
  }

  /**
   * For a version with another's rows, which the label, the batches, the notes and the unknown
   * fields describe.
   */
  public Commit restoring(Commit other) {
    return with(other.streams, tableId, other.notes, other.unknownFields).withLabel(other.label);
  }

  /** Gives the table an id, unless it has one. */
  public Commit identified() {
    return tableId != null
        ? this
        : with(streams, UUID.randomUUID().toString(), notes, unknownFields);
  }

  private Commit with(
      Map<String, Long> otherStreams,
      @Nullable String id,
      TableNotes otherNotes,
      UnknownFields otherUnknowns) {
    return new Commit(
        version,
        time,
        operation,
        rowsVersion,
        label,
        tags,
        otherStreams,
        expiredBefore,
        orphansBefore,
        id,
        otherNotes,
        otherUnknowns);
  }

  public Commit withNotes(TableNotes others) {
    return with(streams, tableId, others, unknownFields);
  }

  Commit withUnknowns(UnknownFields others) {
    return with(streams, tableId, notes, others);
  }

  public Commit withExpiry(long versionsBefore, Instant filesBefore) {
    return new Commit(
        version,
        time,
        operation,
        rowsVersion,
        label,
        tags,
        streams,
        Math.max(expiredBefore, versionsBefore),
        Collections.max(List.of(orphansBefore, filesBefore)),
        tableId,
        notes,
        unknownFields);
  }

  private static Map<String, Long> put(Map<String, Long> map, String name, long value) {
    Map<String, Long> copy = new HashMap<>(map);
    copy.put(name, value);
    return copy;
  }
}
