package io.massmap.format.internal.rows;

import io.massmap.format.internal.lookup.LiveRows;
import io.massmap.format.internal.lookup.PartIndex;
import io.massmap.format.internal.lookup.RangeParts;
import io.massmap.format.internal.part.RowStream;
import io.massmap.format.internal.schema.Field;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.PartFile;
import io.massmap.format.internal.table.PartOpener;
import io.massmap.format.internal.table.TableDefinition;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One version of a massmap table. */
public final class TableRows implements RowSource {
  private static final int BATCH_SIZE = Finder.BATCH_SIZE;

  private final HashManifest manifest;
  private final PartOpener opener;
  private final Schema schema;
  private final RowCopier copier;

  private final List<Field> keyColumns;
  private final Supplier<Finder> newFinder;

  /** A lookup has buffers and knows its files, so one that has ended well is used again. */
  private final Queue<Finder> idle = new ConcurrentLinkedQueue<>();

  /** One more of those, which is quicker to take than one in the queue. */
  private final AtomicReference<@Nullable Finder> lastIdle = new AtomicReference<>();

  TableRows(String name, HashManifest manifest, PartOpener opener) {

    this.manifest = manifest;
    this.opener = opener;
    this.schema = manifest.definition().columns(name);
    this.copier = new RowCopier(schema, name);
    TableDefinition table = manifest.definition();
    this.keyColumns = KeyCollector.columnsOf(table, schema);
    if (table.hasRange()) {
      RangeParts parts = RangeParts.of(manifest);
      this.newFinder = () -> new PointFinder(table, schema, parts, opener, name);
    } else {
      PartIndex index = PartIndex.of(manifest);
      this.newFinder = () -> new KeyFinder(table, schema, index, opener, name);
    }
  }

  public HashManifest manifest() {
    return manifest;
  }

  @Override
  public long version() {
    return manifest.version();
  }

  @Override
  public List<Field> columns() {
    return schema.columns();
  }

  @Override
  public List<Field> keyColumns() {
    return keyColumns;
  }

  @Override
  public List<PartFile> files() {
    return manifest.files();
  }

  @Override
  public void scan(Consumer<Map<String, @Nullable Object>> all) {
    RowBatch rows = new RowBatch(schema, schema.columns(), BATCH_SIZE);
    for (int i = 0; i < files().size(); i++) {
      if (!files().get(i).deletes()) {
        RowStream scan =
            LiveRows.ofOldest(manifest.runsFrom(i), 0, files().get(i).positions(), opener, rows);
        while (scan.next()) {
          for (int row = 0; row < rows.size(); row++) {
            all.accept(copier.copy(rows, row));
          }
        }
      }
    }
  }

  @Override
  public void lookUp(
      List<? extends List<?>> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    find(keys, found);
  }

  @Override
  public void find(List<?> keys, ObjIntConsumer<Map<String, @Nullable Object>> found) {
    Finder finder = lastIdle.getAndSet(null);
    if (finder == null) {
      finder = Objects.requireNonNullElseGet(idle.poll(), newFinder);
    }
    for (int from = 0; from < keys.size(); from += BATCH_SIZE) {
      finder.lookUp(keys, from, Math.min(from + BATCH_SIZE, keys.size()), found);
    }
    if (!lastIdle.compareAndSet(null, finder)) {
      idle.add(finder);
    }
  }
}
