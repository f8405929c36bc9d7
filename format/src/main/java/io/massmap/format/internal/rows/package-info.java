/** Tables and files of every kind as rows of Java values, for programs that have no Spark. */
@NullMarked
package io.massmap.format.internal.rows;

import org.jspecify.annotations.NullMarked;
