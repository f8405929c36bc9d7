/** A table: immutable part files and the numbered manifests that publish them. */
@NullMarked
package io.massmap.format.internal.table;

import org.jspecify.annotations.NullMarked;
