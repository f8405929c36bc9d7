/** Turns a file into the entries that the Rust tool would make of it. */
@NullMarked
package io.massmap.cli.internal.convert;

import org.jspecify.annotations.NullMarked;
