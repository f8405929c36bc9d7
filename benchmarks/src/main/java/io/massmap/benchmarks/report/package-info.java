/** Measurements, and the table and chart that show them. */
@NullMarked
package io.massmap.benchmarks.report;

import org.jspecify.annotations.NullMarked;
