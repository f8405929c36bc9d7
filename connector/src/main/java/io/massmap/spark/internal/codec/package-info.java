/** Converts Spark's rows to entries, and entries to column vectors. */
@NullMarked
package io.massmap.spark.internal.codec;

import org.jspecify.annotations.NullMarked;
