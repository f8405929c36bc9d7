/** Publishing a table's next version, safely beside other writers. */
@NullMarked
package io.massmap.format.internal.table.commit;

import org.jspecify.annotations.NullMarked;
