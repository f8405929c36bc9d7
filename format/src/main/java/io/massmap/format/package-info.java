/**
 * The errors that every layer reports, and the limits that they keep. Layers depend one way: bytes,
 * store, msgpack, key, sort, then the three kinds of file (file, vector, odht), and table.
 */
@NullMarked
package io.massmap.format;

import org.jspecify.annotations.NullMarked;
