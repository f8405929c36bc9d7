/** One massmap file: building it, scanning it and looking keys up in it. */
@NullMarked
package io.massmap.format.internal.file;

import org.jspecify.annotations.NullMarked;
