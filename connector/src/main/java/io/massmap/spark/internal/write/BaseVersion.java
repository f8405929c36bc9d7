package io.massmap.spark.internal.write;

import io.massmap.format.internal.table.HashManifest;
import io.massmap.format.internal.table.Operation;
import org.jspecify.annotations.Nullable;

/**
 * The version from which a write's rows were worked out.
 *
 * @param operation what the history is to call the write
 * @param version null if there was no table
 * @param checksKeys whether a new row may have the key of a row that stays, and must then be
 *     refused
 */
public record BaseVersion(
    Operation operation, @Nullable HashManifest version, boolean checksKeys) {}
