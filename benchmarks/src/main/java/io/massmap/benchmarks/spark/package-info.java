/** Benchmarks of exports, scans and joins on embedded Spark. */
@NullMarked
package io.massmap.benchmarks.spark;

import org.jspecify.annotations.NullMarked;
