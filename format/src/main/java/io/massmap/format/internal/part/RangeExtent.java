package io.massmap.format.internal.part;

import java.io.Serializable;

/**
 * The upper bound of a range table's file, in its last range column.
 *
 * @param end no value is greater; in hex, as {@code Bounds} writes it
 * @param isOpen whether some value is null
 */
public record RangeExtent(String end, boolean isOpen) implements Serializable {}
