package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/** Offers a {@link ForwardSearch} other walks than the edges that it has kept. */
public interface Detours {
    /** The cone rule has none. */
    Detours NONE = (u, v, uv) -> null;

    /** Where a walk ends, and how long it is. */
    record Walk(Disk end, double length) {}

    /** A walk from u that covers v, if there is one. The search also uses it for any disk that comes after v. */
    @Nullable
    Walk around(Disk u, Disk v, double uv);
}
