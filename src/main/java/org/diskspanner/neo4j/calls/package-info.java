/**
 * What the procedures and functions do, on behalf of one caller. Uses every package but {@code procedures}.
 */
@NullMarked
package org.diskspanner.neo4j.calls;

import org.jspecify.annotations.NullMarked;
