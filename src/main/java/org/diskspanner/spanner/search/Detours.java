package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/** Offers a {@link ForwardSearch} other walks than the edges that it has kept. */
public interface Detours {
    /** The cone rule has none. */
    Detours NONE = (u, v, uv) -> null;

    /** A walk from u that covers v, if there is one. */
    @Nullable
    Walk around(Disk u, Disk v, double uv);
}
