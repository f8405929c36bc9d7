/** How a column of a packed file lies in its rows: each encoding, and how a writer chooses one. */
@NullMarked
package io.massmap.format.internal.part.packed.encoding;

import org.jspecify.annotations.NullMarked;
