/** Typed access to parsed JSON. */
@NullMarked
package io.massmap.format.internal.json;

import org.jspecify.annotations.NullMarked;
