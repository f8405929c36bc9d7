package io.massmap.format.internal.schema;

/** A column, or a field of a struct. */
public record Field(String name, FieldType type) {}
