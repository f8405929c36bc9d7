/**
 * The commands of {@code examples/run} that try massmap on TPC-H or on a user's own files. They
 * share the command line's internal readers, so the code to copy is in {@code examples}.
 */
@NullMarked
package io.massmap.demo;

import org.jspecify.annotations.NullMarked;
