/** What {@code CALL} and {@code MassMapTable} do to a table. */
@NullMarked
package io.massmap.spark.internal.procedure;

import org.jspecify.annotations.NullMarked;
