/** Which version of which table is meant, in a form that travels to executors. */
@NullMarked
package io.massmap.spark.table;

import org.jspecify.annotations.NullMarked;
