package io.massmap.spark.internal.write;

import io.massmap.format.internal.table.PartFile;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/**
 * The result of a write.
 *
 * @param version empty if there was nothing to commit
 */
public record WriteResult(OptionalLong version, long rows, long tombstones) {
  static WriteResult of(OptionalLong version, List<PartFile> files) {
    Map<Boolean, Long> counts =
        files.stream()
            .collect(
                Collectors.partitioningBy(
                    PartFile::deletes, Collectors.summingLong(PartFile::rows)));
    return new WriteResult(version, counts.getOrDefault(false, 0L), counts.getOrDefault(true, 0L));
  }
}
