/**
 * The cone rule, which is the default construction. Uses {@code spanner}, {@code spanner.search}, {@code geometry}
 * and {@code work}.
 */
@NullMarked
package org.diskspanner.spanner.cone;

import org.jspecify.annotations.NullMarked;
