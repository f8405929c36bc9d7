/** massmap files that no manifest lists, typed from their Rust type names or by a user's schema. */
@NullMarked
package io.massmap.spark.internal.source.foreign;

import org.jspecify.annotations.NullMarked;
