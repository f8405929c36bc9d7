/** How new rows and changed columns are fitted to a table's schema. */
@NullMarked
package io.massmap.spark.internal.write.schema;

import org.jspecify.annotations.NullMarked;
