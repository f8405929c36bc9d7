/** Finds Hadoop's jars and settings where Hadoop, Spark and the AWS tools keep them. */
@NullMarked
package io.massmap.cli.internal.hadoop;

import org.jspecify.annotations.NullMarked;
