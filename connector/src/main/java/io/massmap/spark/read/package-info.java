/** Scans and key lookups, for every kind of table. */
@NullMarked
package io.massmap.spark.read;

import org.jspecify.annotations.NullMarked;
