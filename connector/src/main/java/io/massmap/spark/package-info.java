/** The entry points that Spark finds by itself: the data sources and the extension. */
@NullMarked
package io.massmap.spark;

import org.jspecify.annotations.NullMarked;
