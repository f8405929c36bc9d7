package io.massmap.spark.internal.write;

import io.massmap.format.InvalidInputException;
import io.massmap.spark.internal.option.Options;
import io.massmap.spark.internal.option.Settings;
import io.massmap.spark.internal.option.Spelling;
import io.massmap.spark.internal.shim.InsertIntoCall;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * Unless the writer names its format, {@code insertInto} drops the options for a named table or a
 * view, and tells no one. A delete would then run as an upsert.
 */
final class DroppedOptions {
  private DroppedOptions() {}

  /** Refuses a write that has lost an option on which its outcome depends. */
  static void refuse(WriteRequest request) {
    Map<String, String> given = InsertIntoCall.options();
    CaseInsensitiveStringMap arrived = new CaseInsensitiveStringMap(request.options());
    boolean overwritesPartitions =
        request.intent().kind() != WriteIntent.Kind.APPEND
            && arrived.containsKey(Options.PARTITION_BY);
    List<String> lost =
        given.entrySet().stream()
            .filter(option -> !option.getValue().equalsIgnoreCase(arrived.get(option.getKey())))
            .filter(
                option -> matters(option.getKey(), option.getValue().strip(), overwritesPartitions))
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    if (!lost.isEmpty()) {
      throw new InvalidInputException(
          "Cannot insert into " + arrived.get(Options.PATH),
          "Spark's insertInto drops the options %s here; use writeTo(table), or save(path)"
              .formatted(Spelling.list(lost)));
    }
  }

  private static boolean matters(String name, String value, boolean overwritesPartitions) {
    if (Spelling.isNear(name, Options.OPERATION)) {
      return !value.equalsIgnoreCase("upsert");
    }
    if (name.equalsIgnoreCase(Options.PARTITION_OVERWRITE_MODE)) {
      return overwritesPartitions
          && !value.equalsIgnoreCase(SQLConf.get().partitionOverwriteMode().toString());
    }
    return Settings.hasPrefix(name)
        || VersionNames.OPTIONS.stream().anyMatch(name::equalsIgnoreCase);
  }
}
