package io.massmap.spark.internal.write;

import io.massmap.format.CommitRefusedException;
import io.massmap.format.internal.StorageException;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Operation;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.Workers;
import io.massmap.format.internal.table.commit.Transaction;
import io.massmap.format.internal.table.maintenance.Compaction;
import io.massmap.spark.internal.cache.CachedTables;
import io.massmap.spark.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.spark.sql.SparkSession;

/** One transaction on a table, with a cluster for the files that it has to rewrite. */
final class TableTransaction {
  final Transaction transaction;
  final Workers workers;
  private final SparkSession spark;
  private final Location location;
  private final Compaction compaction;
  private final int maxRuns;

  TableTransaction(SparkSession spark, Location location) {
    this.spark = spark;
    this.location = location;
    this.maxRuns = location.settings(spark).maxRuns();
    this.workers = new SparkWorkers(spark, location);
    this.transaction = new Transaction(location.log(spark));
    this.compaction = new Compaction(transaction, workers);
  }

  /**
   * Commits a change, brings what Spark has cached of the table up to date, and returns any new
   * version.
   */
  OptionalLong commit(Operation operation, Transaction.Change<HashManifest> change) {
    Optional<HashManifest> committed;
    try {
      committed = transaction.commit(HashManifest.class, operation, change);
    } catch (IOException e) {
      throw new StorageException("Cannot commit to " + location, e);
    }
    CachedTables.refresh(spark, location);
    return committed.stream().mapToLong(HashManifest::version).findAny();
  }

  /** Adds a run to a table, and merges the newest runs of each part that then has too many. */
  HashManifest plus(HashManifest table, List<PartFile> run) throws IOException {
    return compaction.bound(table.plus(run), maxRuns);
  }

  static HashManifest minus(HashManifest table, List<PartFile> removed) {
    Set<PartFile> gone = Set.copyOf(removed);
    return table.withFiles(table.files().stream().filter(file -> !gone.contains(file)).toList());
  }

  CommitRefusedException conflict(String reason) {
    return CommitRefusedException.conflict(transaction.folder().location(), reason);
  }
}
