package org.diskspanner.paper.voronoi;

import java.util.Comparator;
import java.util.List;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.work.HeapSizes;

/**
 * The points of one {@link VoronoiHierarchy}, by index. They are in Z-order, and their numbers are repeated in one
 * array, so that going through a conflict list causes few cache misses.
 */
final class PackedPoints {
    private final WeightedPoint[] points;

    /** The x, y, weight and margin of each point. */
    private final double[] numbers;

    PackedPoints(List<WeightedPoint> unordered) {
        this.points = unordered.stream()
                .sorted(Comparator.comparing(point -> point.disk, Cell.Z_ORDER))
                .toArray(WeightedPoint[]::new);
        this.numbers = new double[4 * points.length];
        for (int i = 0; i < points.length; i++) {
            numbers[4 * i] = points[i].x;
            numbers[4 * i + 1] = points[i].y;
            numbers[4 * i + 2] = points[i].weight;
            numbers[4 * i + 3] = points[i].margin;
        }
    }

    int size() {
        return points.length;
    }

    WeightedPoint get(int index) {
        return points[index];
    }

    double x(int index) {
        return numbers[4 * index];
    }

    double y(int index) {
        return numbers[4 * index + 1];
    }

    double weight(int index) {
        return numbers[4 * index + 2];
    }

    double margin(int index) {
        return numbers[4 * index + 3];
    }

    /** The heap of the two arrays, without the points themselves. */
    long heapBytes() {
        return HeapSizes.instance(PackedPoints.class)
                + HeapSizes.array(points.length, HeapSizes.REFERENCE)
                + HeapSizes.array(numbers.length, Double.BYTES);
    }
}
