/** Scans and key lookups, for every kind of table. */
@NullMarked
package io.massmap.spark.internal.read;

import org.jspecify.annotations.NullMarked;
