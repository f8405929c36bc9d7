/** Lookup copies of other tables, and bringing them up to date. */
@NullMarked
package io.massmap.spark.internal.follow;

import org.jspecify.annotations.NullMarked;
