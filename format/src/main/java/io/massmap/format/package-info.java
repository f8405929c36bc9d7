/**
 * The errors that every layer reports, and the limits that they keep. Layers depend one way: bytes,
 * store, msgpack, key, sort, file, table.
 */
@NullMarked
package io.massmap.format;

import org.jspecify.annotations.NullMarked;
