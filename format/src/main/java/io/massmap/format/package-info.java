/** The exceptions, options and results that the library and the connector share. */
@NullMarked
package io.massmap.format;

import org.jspecify.annotations.NullMarked;
