/** Scala interop, and all that differs between the supported Sparks. */
@NullMarked
package io.massmap.spark.shim;

import org.jspecify.annotations.NullMarked;
