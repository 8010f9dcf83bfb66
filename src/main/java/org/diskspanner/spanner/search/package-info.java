/**
 * What the cone rule and the greedy rule share: when a walk covers a disk, and the searches of the box tree that rest on
 * that. Uses {@code spanner}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.spanner.search;

import org.jspecify.annotations.NullMarked;
