/** Options and settings, checked once on the driver. */
@NullMarked
package io.massmap.spark.internal.option;

import org.jspecify.annotations.NullMarked;
