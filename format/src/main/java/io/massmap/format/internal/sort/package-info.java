/** An external sort of entries, within a memory budget. */
@NullMarked
package io.massmap.format.internal.sort;

import org.jspecify.annotations.NullMarked;
