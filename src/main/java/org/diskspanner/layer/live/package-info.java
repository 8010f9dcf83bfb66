/**
 * The spanner that follows a layer's commits and says which relationships to store. Start at {@code LiveSpanner}. Uses
 * {@code layer.index} and what that uses.
 */
@NullMarked
package org.diskspanner.layer.live;

import org.jspecify.annotations.NullMarked;
