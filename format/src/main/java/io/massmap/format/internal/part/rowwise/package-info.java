/** The layout {@code massmap}: the Rust crate's file of MessagePack entries, with an index. */
@NullMarked
package io.massmap.format.internal.part.rowwise;

import org.jspecify.annotations.NullMarked;
