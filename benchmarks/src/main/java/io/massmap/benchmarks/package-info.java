/** The command line of the benchmark suite, and the list of its parts. */
@NullMarked
package io.massmap.benchmarks;

import org.jspecify.annotations.NullMarked;
