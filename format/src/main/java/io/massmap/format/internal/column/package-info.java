/** The values of one column for a batch of rows, in primitive arrays. */
@NullMarked
package io.massmap.format.internal.column;

import org.jspecify.annotations.NullMarked;
