/** The executor's side of a write: each task builds one part. */
@NullMarked
package io.massmap.spark.internal.write.task;

import org.jspecify.annotations.NullMarked;
