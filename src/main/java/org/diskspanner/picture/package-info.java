/**
 * Writes disks and edges as SVG and as GeoJSON. Uses {@code query}, {@code config}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.picture;

import org.jspecify.annotations.NullMarked;
