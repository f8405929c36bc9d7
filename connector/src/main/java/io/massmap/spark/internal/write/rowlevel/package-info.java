/** {@code MERGE}, {@code UPDATE} and {@code DELETE}, as queries for the rows to write. */
@NullMarked
package io.massmap.spark.internal.write.rowlevel;

import org.jspecify.annotations.NullMarked;
