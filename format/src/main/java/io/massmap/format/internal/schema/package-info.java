/** A table's columns and their types, with no Spark. */
@NullMarked
package io.massmap.format.internal.schema;

import org.jspecify.annotations.NullMarked;
