/** The seam between the join and a source: these keys give these rows. */
@NullMarked
package io.massmap.spark.internal.lookup;

import org.jspecify.annotations.NullMarked;
