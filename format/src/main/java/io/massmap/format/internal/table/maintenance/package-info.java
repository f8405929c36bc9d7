/** Compaction, expiry, tags, rollbacks, clones and checks of a table. */
@NullMarked
package io.massmap.format.internal.table.maintenance;

import org.jspecify.annotations.NullMarked;
