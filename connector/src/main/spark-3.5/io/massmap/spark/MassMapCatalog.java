package io.massmap.spark;

/** The catalog behind {@code massmap.`/some/path`}. {@link MassMapExtensions} registers it. */
public final class MassMapCatalog extends PathCatalog {}
