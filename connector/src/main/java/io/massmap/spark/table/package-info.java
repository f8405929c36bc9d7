/** Where a table is and which version is meant, in a form that travels to executors. */
@NullMarked
package io.massmap.spark.table;

import org.jspecify.annotations.NullMarked;
