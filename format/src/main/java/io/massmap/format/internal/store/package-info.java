/** Where files are kept: folders on any file system, and a host's cache of remote files. */
@NullMarked
package io.massmap.format.internal.store;

import org.jspecify.annotations.NullMarked;
