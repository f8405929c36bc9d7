/** A version of a massmap table, as a source. */
@NullMarked
package io.massmap.spark.internal.source.table;

import org.jspecify.annotations.NullMarked;
