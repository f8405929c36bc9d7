/** The packed layout: rows of one width, each at the slot that a perfect hash gives its key. */
@NullMarked
package io.massmap.format.internal.part.packed;

import org.jspecify.annotations.NullMarked;
