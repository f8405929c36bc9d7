/** How errors look in PySpark. */
@NullMarked
package io.massmap.format.internal.python;

import org.jspecify.annotations.NullMarked;
