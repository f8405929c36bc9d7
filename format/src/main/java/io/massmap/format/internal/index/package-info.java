/** The perfect hash with which every layout finds a key. */
@NullMarked
package io.massmap.format.internal.index;

import org.jspecify.annotations.NullMarked;
