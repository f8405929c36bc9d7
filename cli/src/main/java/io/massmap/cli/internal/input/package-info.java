/** Reads CSV, TSV and JSON as people save them, and refuses what it would have to guess. */
@NullMarked
package io.massmap.cli.internal.input;

import org.jspecify.annotations.NullMarked;
