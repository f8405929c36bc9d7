package io.massmap.format.internal.rows;

import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** One thread's state for its lookups in a table. */
interface Finder {
  int BATCH_SIZE = 1024;

  /** Gives each row that the keys in {@code [from, to)} find, with the position of its key. */
  void lookUp(List<?> keys, int from, int to, ObjIntConsumer<Map<String, @Nullable Object>> found);
}
