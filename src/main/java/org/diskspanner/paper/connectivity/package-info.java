/**
 * The paper's connectivity structure (its Theorem 12): components of disks with no spanner, at a cost for a large disk
 * that is linear in the ratio Ψ of the radii. Start at {@link org.diskspanner.paper.connectivity.ProxyGraph};
 * docs/paper.md defines the terms. Uses {@code paper.grid}, {@code paper.index}, {@code connectivity},
 * {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.paper.connectivity;

import org.jspecify.annotations.NullMarked;
