/**
 * The interface of a dynamic spanner: disks go in and out, edge additions and removals come out. The constructions are
 * in the packages below. Uses {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.spanner;

import org.jspecify.annotations.NullMarked;
