package org.diskspanner.neo4j;

import java.util.List;
import java.util.Optional;
import org.diskspanner.neo4j.kernel.Linkage;

/** Whether this Neo4j has all that the plugin uses of it. That is found out once, before anything is registered. */
public final class Compatibility {
    private static final int SHOWN = 5;
    private static final List<String> MISSING = Linkage.check().missing();

    private Compatibility() {}

    /** Why the plugin must stay out, if it must. */
    public static Optional<String> objection() {
        if (MISSING.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of("Disk Spanner stays out of this Neo4j, which lacks "
                + String.join(", ", MISSING.subList(0, Math.min(SHOWN, MISSING.size())))
                + (MISSING.size() > SHOWN ? " and " + (MISSING.size() - SHOWN) + " more" : "")
                + ". It supports Neo4j 5.26, 2025.x and 2026.x. Writes work, but no layer follows them.");
    }
}
