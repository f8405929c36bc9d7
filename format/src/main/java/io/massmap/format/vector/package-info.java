/** Flat files of numbers, whose rows are addressed by position. */
@NullMarked
package io.massmap.format.vector;

import org.jspecify.annotations.NullMarked;
