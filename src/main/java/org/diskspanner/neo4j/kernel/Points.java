package org.diskspanner.neo4j.kernel;

import org.neo4j.graphdb.spatial.Point;
import org.neo4j.values.storable.CoordinateReferenceSystem;
import org.neo4j.values.storable.Values;

/** Makes Neo4j's points, for which its public API has no constructor. */
public final class Points {
    private Points() {}

    public static Point of(int srid, double[] coordinates) {
        return Values.pointValue(CoordinateReferenceSystem.get(srid), coordinates);
    }
}
