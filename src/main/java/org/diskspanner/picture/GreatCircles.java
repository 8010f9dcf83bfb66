package org.diskspanner.picture;

import java.util.ArrayList;
import java.util.List;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;

/** Approximates shortest lines on the Earth by pieces that are straight in longitude and latitude. */
final class GreatCircles {
    private static final double DEGREES_PER_PIECE = 8;

    private GreatCircles() {}

    /** How many degrees east one centre is of another, the short way round. It is negative for west. */
    static double eastward(Disk from, Disk to) {
        return Math.IEEEremainder(to.center(0) - from.center(0), 360);
    }

    /**
     * The positions between two centres at which the pieces meet. Near centres have none. The longitudes continue from
     * that of {@code from}, so they may pass ±180.
     */
    static List<Position> between(Disk from, Disk to) {
        double east = eastward(from, to);
        double middle = from.center(0) + east / 2;
        int pieces = 1 + (int) (Math.max(Math.abs(east), Math.abs(to.center(1) - from.center(1))) / DEGREES_PER_PIECE);
        List<Position> positions = new ArrayList<>();
        for (int piece = 1; piece < pieces; piece++) {
            double[] at = new double[3];
            for (int axis = 0; axis < 3; axis++) {
                at[axis] = from.position(axis) * (pieces - piece) + to.position(axis) * piece;
            }
            positions.add(new Position(
                    middle + Math.IEEEremainder(Math.toDegrees(Math.atan2(at[1], at[0])) - middle, 360),
                    Math.toDegrees(Math.atan2(at[2], Math.hypot(at[0], at[1])))));
        }
        return positions;
    }

    /**
     * The line through two or more centres, cut into parts wherever it crosses the date line, as section 3.1.9 of RFC
     * 7946 asks. All longitudes are from -180 to 180, and each part has at least two positions.
     */
    static List<List<Position>> through(List<Disk> stops) {
        List<List<Position>> parts = new ArrayList<>();
        parts.add(new ArrayList<>(List.of(Position.of(stops.get(0)))));
        for (int i = 1; i < stops.size(); i++) {
            for (Position position : between(stops.get(i - 1), stops.get(i))) {
                extend(parts, new Position(Earth.wrapped(position.x()), position.y()));
            }
            extend(parts, Position.of(stops.get(i)));
        }
        // A line that begins on the date line may leave it on the other side.
        parts.removeIf(part -> part.size() < 2);
        return parts;
    }

    private static void extend(List<List<Position>> parts, Position next) {
        List<Position> part = parts.get(parts.size() - 1);
        Position last = part.get(part.size() - 1);
        double dateLine = Math.copySign(180, last.x());
        if (Math.abs(next.x() - last.x()) <= 180) {
            part.add(next);
        } else if (next.x() == -dateLine) {
            part.add(new Position(dateLine, next.y()));
        } else {
            double before = 180 - Math.abs(last.x());
            double after = 180 - Math.abs(next.x());
            double latitude = last.y() + (next.y() - last.y()) * before / (before + after);
            if (before > 0) {
                part.add(new Position(dateLine, latitude));
            }
            parts.add(new ArrayList<>(List.of(new Position(-dateLine, latitude), next)));
        }
    }
}
