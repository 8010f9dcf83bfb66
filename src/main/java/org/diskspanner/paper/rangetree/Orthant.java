package org.diskspanner.paper.rangetree;

import org.diskspanner.geometry.Disk;

/**
 * One of the 2^d orthants around the centre of a cube, with coordinates that start at that centre and point away from
 * the orthant. Faces are moved outwards by more than any rounding, so cubes that meet overlap in these coordinates.
 *
 * @param signs one bit for each axis, which is set if the orthant lies above the origin there
 */
record Orthant(Disk origin, int signs) {
    private static final double ROUNDING = 0x1p-49;

    /** The orthant that holds the centre of a query. */
    static Orthant of(Disk origin, Disk query) {
        int signs = 0;
        for (int axis = 0; axis < origin.dimensions(); axis++) {
            signs |= query.position(axis) > origin.position(axis) ? 1 << axis : 0;
        }
        return new Orthant(origin, signs);
    }

    double lowFace(Disk cube, int axis) {
        return face(cube, axis, -1);
    }

    double highFace(Disk cube, int axis) {
        return face(cube, axis, 1);
    }

    private double face(Disk cube, int axis, int sign) {
        double offset = cube.position(axis) - origin.position(axis);
        double reach = cube.radius() + ROUNDING * (Math.abs(offset) + cube.radius());
        return ((signs >> axis & 1) == 0 ? offset : -offset) + sign * reach;
    }
}
