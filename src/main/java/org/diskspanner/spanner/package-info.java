/**
 * The interface of a dynamic spanner: disks go in and out, edge additions and removals come out. The default and the greedy
 * construction are in the packages below, and that of the paper is in {@code paper.spanner}.
 * Uses {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.spanner;

import org.jspecify.annotations.NullMarked;
