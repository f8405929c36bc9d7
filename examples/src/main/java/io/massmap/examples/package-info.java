/** Jobs to run and to copy. They reach the connector through Spark's public API alone. */
@NullMarked
package io.massmap.examples;

import org.jspecify.annotations.NullMarked;
