/** What every layout of a table's files provides: building, scanning, looking up and verifying. */
@NullMarked
package io.massmap.format.internal.part;

import org.jspecify.annotations.NullMarked;
