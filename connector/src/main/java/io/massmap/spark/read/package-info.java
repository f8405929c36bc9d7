/** Scans and key lookups of a massmap table. */
@NullMarked
package io.massmap.spark.read;

import org.jspecify.annotations.NullMarked;
