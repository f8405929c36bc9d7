/**
 * Reads tables and files, and writes files, with no Spark. Start at {@link
 * io.massmap.format.api.LookupTable}.
 */
@NullMarked
package io.massmap.format.api;

import org.jspecify.annotations.NullMarked;
