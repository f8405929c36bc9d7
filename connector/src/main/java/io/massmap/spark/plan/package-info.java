/** Decides which joins run as lookups, and plans them. */
@NullMarked
package io.massmap.spark.plan;

import org.jspecify.annotations.NullMarked;
