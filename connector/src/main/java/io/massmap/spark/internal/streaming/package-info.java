/** The streaming sink. */
@NullMarked
package io.massmap.spark.internal.streaming;

import org.jspecify.annotations.NullMarked;
