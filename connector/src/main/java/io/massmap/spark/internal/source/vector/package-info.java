/** The source {@code mmap-vector}: tables, raw files and {@code .npy} files of numbers. */
@NullMarked
package io.massmap.spark.internal.source.vector;

import org.jspecify.annotations.NullMarked;
