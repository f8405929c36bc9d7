/** This package and those below it may change in any release. */
@NullMarked
package io.massmap.format.internal;

import org.jspecify.annotations.NullMarked;
