package io.massmap.format.api;

/**
 * A column of a table.
 *
 * @param type for display: its name in Spark's JSON, such as {@code long}, or in a Rust program
 */
public record Column(String name, String type) {}
