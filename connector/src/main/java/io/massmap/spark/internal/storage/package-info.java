/** How a task reaches a table's files: mapped in place, through the host's cache, or by ranges. */
@NullMarked
package io.massmap.spark.internal.storage;

import org.jspecify.annotations.NullMarked;
