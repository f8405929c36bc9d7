/** The source {@code odht}: one file of keys and values that have fixed widths. */
@NullMarked
package io.massmap.spark.internal.source.odht;

import org.jspecify.annotations.NullMarked;
