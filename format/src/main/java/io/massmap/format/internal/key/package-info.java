/** Key types, the hashes that place a key in a file, and the one that routes it to a part. */
@NullMarked
package io.massmap.format.internal.key;

import org.jspecify.annotations.NullMarked;
