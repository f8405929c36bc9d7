/** MessagePack over byte arrays, with no allocation for each value. */
@NullMarked
package io.massmap.format.internal.msgpack;

import org.jspecify.annotations.NullMarked;
