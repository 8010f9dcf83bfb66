/**
 * What an intersection index needs of the second index that takes over its slow searches, and what it gives that index.
 * {@code paper.voronoi} and {@code paper.rangetree} implement {@link org.diskspanner.paper.fallback.FallbackIndex}.
 * Uses {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.paper.fallback;

import org.jspecify.annotations.NullMarked;
