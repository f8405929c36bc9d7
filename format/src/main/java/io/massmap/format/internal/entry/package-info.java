/** Rows as MessagePack entries: a key followed by a value. */
@NullMarked
package io.massmap.format.internal.entry;

import org.jspecify.annotations.NullMarked;
