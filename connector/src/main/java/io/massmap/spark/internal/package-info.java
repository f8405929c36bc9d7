/** What the extension adds to a session. Nothing here or below is public API. */
@NullMarked
package io.massmap.spark.internal;

import org.jspecify.annotations.NullMarked;
