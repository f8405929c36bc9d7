package io.massmap.format.internal.table;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.part.PartBuilder;
import io.massmap.format.internal.part.WrittenFile;
import io.massmap.format.internal.store.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The place of a new file in its table.
 *
 * @param partition see {@link PartFile}
 * @param subfolder empty, or what {@link #subfolder(String, String)} gives for each partition
 *     column
 */
public record PartTarget(
    String partition, String subfolder, int part, boolean deletes, Layout layout) {
  static final String SUBFOLDER = "[\\w.%-]+=[\\w.%-]*";

  /** A name and a value together stay below the 255 bytes that file systems allow. */
  private static final int MAX_ESCAPED_LENGTH = 100;

  /**
   * Names a folder for people. Readers take the value from the manifest, so it may be cut short.
   */
  public static String subfolder(String column, @Nullable String value) {
    return (column.isEmpty() ? "_" : escape(column))
        + "="
        + (value == null ? "__HIVE_DEFAULT_PARTITION__" : escape(value))
        + "/";
  }

  /**
   * Builds the file under a name that no other attempt shares, unless it would be empty. If that
   * fails, no file is left.
   *
   * @throws InvalidInputException if the partition's folder is another table's
   */
  public Optional<PartFile> write(Folder folder, PartBuilder builder) throws IOException {
    if (builder.count() == 0) {
      return Optional.empty();
    }
    if (!subfolder.isEmpty()) {
      Nesting.checkPartition(folder, subfolder);
    }
    String name =
        String.format(
            Locale.ROOT,
            "%s%s-%05d-%s.%s",
            subfolder,
            deletes ? "delete" : "part",
            part,
            UUID.randomUUID(),
            layout.label());
    WrittenFile file;
    try (OutputStream out = folder.create(name)) {
      file = builder.writeTo(out);
    } catch (Throwable e) {
      Cleanup.discard(folder, List.of(name));
      throw e;
    }
    return Optional.of(
        new PartFile(
            partition,
            part,
            deletes,
            name,
            file.length(),
            file.entries(),
            file.positions(),
            file.digest(),
            file.reach(),
            null,
            ""));
  }

  private static String escape(String text) {
    String escaped =
        java.net.URLEncoder.encode(text, StandardCharsets.UTF_8)
            .replace("+", "%20")
            .replace("*", "%2A");
    return escaped.substring(0, Math.min(escaped.length(), MAX_ESCAPED_LENGTH));
  }
}
