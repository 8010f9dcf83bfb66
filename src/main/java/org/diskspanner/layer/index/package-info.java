/**
 * The committed disks of a layer, which answer all queries, and what a transaction sees of them. Start at
 * {@code DiskIndex}. Uses {@code layer.components} and what that uses.
 */
@NullMarked
package org.diskspanner.layer.index;

import org.jspecify.annotations.NullMarked;
