/** Benchmarks of lookups in one file, beside other embedded key-value stores. */
@NullMarked
package io.massmap.benchmarks.stores;

import org.jspecify.annotations.NullMarked;
