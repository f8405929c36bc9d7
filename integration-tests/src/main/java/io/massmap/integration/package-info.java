/** Jobs that the integration tests submit. Like a user's, they compile against Spark alone. */
@NullMarked
package io.massmap.integration;

import org.jspecify.annotations.NullMarked;
