/** Finds and scans the live rows of a table, across its parts and runs, in any layout. */
@NullMarked
package io.massmap.format.internal.lookup;

import org.jspecify.annotations.NullMarked;
