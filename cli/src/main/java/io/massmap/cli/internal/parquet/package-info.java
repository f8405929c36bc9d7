/** Reads Parquet as rows. {@code examples/run} runs this on the Parquet library of either Spark. */
@NullMarked
package io.massmap.cli.internal.parquet;

import org.jspecify.annotations.NullMarked;
