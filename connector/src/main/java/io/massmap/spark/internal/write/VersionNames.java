package io.massmap.spark.internal.write;

import io.massmap.format.internal.table.Commit;
import io.massmap.format.internal.table.Manifest;
import io.massmap.spark.internal.option.Options;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The label and the tag that a write gives its version. */
public record VersionNames(Optional<String> label, Optional<String> tag) {
  public static final List<String> OPTIONS = List.of(Options.LABEL, Options.TAG);

  /** Records a problem if the tag cannot be given to the table's next version. */
  public static VersionNames of(Options options, @Nullable Manifest table) {
    Optional<String> tag = options.text(Options.TAG);
    tag.flatMap(name -> Commit.whyNoTag(name, table == null ? null : table.commit()))
        .ifPresent(why -> options.problem(Options.TAG, why));
    return new VersionNames(options.text(Options.LABEL), tag);
  }

  /** A write that gives no label either keeps the table's or removes it. */
  public Commit apply(Commit commit, boolean keepsLabel) {
    Commit labelled = commit.withLabel(label.orElse(keepsLabel ? commit.label() : null));
    return tag.map(name -> labelled.withTag(name, commit.version())).orElse(labelled);
  }
}
