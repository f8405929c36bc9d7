package io.massmap.spark;

/**
 * The catalog behind {@code massmap.`/some/path`}, {@code massmap.database.table}. {@link
 * MassMapExtensions} registers it.
 */
public final class MassMapCatalog extends NameCatalog {}
