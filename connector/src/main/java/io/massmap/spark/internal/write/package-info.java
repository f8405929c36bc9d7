/** The export: one task builds each part, and the driver publishes the manifest. */
@NullMarked
package io.massmap.spark.internal.write;

import org.jspecify.annotations.NullMarked;
