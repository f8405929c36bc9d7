/** What every benchmark is given: its settings and a folder for its data. */
@NullMarked
package io.massmap.benchmarks.run;

import org.jspecify.annotations.NullMarked;
