/** Jobs to run and to copy. Each is one file, and uses only the public API of Spark and massmap. */
@NullMarked
package io.massmap.examples;

import org.jspecify.annotations.NullMarked;
