/** Options and settings, checked once on the driver. */
@NullMarked
package io.massmap.spark.option;

import org.jspecify.annotations.NullMarked;
