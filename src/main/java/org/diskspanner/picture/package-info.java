/**
 * Draws disks and edges as SVG. Uses {@code query}, {@code config}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.picture;

import org.jspecify.annotations.NullMarked;
