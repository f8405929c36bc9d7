/** Scala interop, and all that differs between the supported Sparks. */
@NullMarked
package io.massmap.spark.internal.shim;

import org.jspecify.annotations.NullMarked;
