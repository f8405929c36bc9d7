/** Flat files of numbers, whose rows are addressed by position. */
@NullMarked
package io.massmap.format.internal.vector;

import org.jspecify.annotations.NullMarked;
