/** Tables as Spark's catalogs and statements see them: at a path, by name, or as a target. */
@NullMarked
package io.massmap.spark.internal.catalog;

import org.jspecify.annotations.NullMarked;
