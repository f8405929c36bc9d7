/** Keeps the DataFrames that Spark has cached in step with their tables. */
@NullMarked
package io.massmap.spark.internal.cache;

import org.jspecify.annotations.NullMarked;
