/** The hash tables of the Rust crate {@code odht}, whose keys and values have fixed widths. */
@NullMarked
package io.massmap.format.internal.odht;

import org.jspecify.annotations.NullMarked;
