package io.massmap.format.api;

/**
 * A column of a table.
 *
 * @param type for people: Spark's name for it, such as {@code decimal(10,2)}, or a Rust program's
 */
public record Column(String name, String type) {}
