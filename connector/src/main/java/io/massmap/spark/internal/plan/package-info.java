/** Decides which joins run as lookups, and plans them. */
@NullMarked
package io.massmap.spark.internal.plan;

import org.jspecify.annotations.NullMarked;
