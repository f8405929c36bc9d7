/** Tables that have a name in Spark's own catalog. */
@NullMarked
package io.massmap.spark.internal.catalog.named;

import org.jspecify.annotations.NullMarked;
