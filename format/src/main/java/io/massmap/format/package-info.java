/**
 * The errors that every layer reports. Layers depend one way: bytes, msgpack, key, sort, file,
 * table.
 */
@NullMarked
package io.massmap.format;

import org.jspecify.annotations.NullMarked;
