/** Moves bytes, from a mapping, from memory or through Hadoop, and gives them no meaning. */
@NullMarked
package io.massmap.format.internal.bytes;

import org.jspecify.annotations.NullMarked;
