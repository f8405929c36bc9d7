/** The lookup join operator, and what it runs in each task. */
@NullMarked
package io.massmap.spark.internal.join;

import org.jspecify.annotations.NullMarked;
