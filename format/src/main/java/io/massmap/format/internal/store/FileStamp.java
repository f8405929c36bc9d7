package io.massmap.format.internal.store;

import java.io.Serializable;

/**
 * File metadata, used to detect that a file was replaced.
 *
 * @param text changes with the file, as far as the file system can tell
 * @param isReliable whether it changes even if the new file has the same length and time
 */
public record FileStamp(long length, String text, boolean isReliable) implements Serializable {}
