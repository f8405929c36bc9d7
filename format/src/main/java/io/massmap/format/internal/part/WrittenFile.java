package io.massmap.format.internal.part;

/**
 * What a builder wrote.
 *
 * @param positions see {@link Part#positions}
 * @param digest the SHA-256 of the file without its footer, in hex
 */
public record WrittenFile(long length, long entries, int positions, String digest) {}
