package org.diskspanner.picture;

import java.util.BitSet;
import java.util.Optional;

/**
 * Finds room for labels, first come, first served. It divides the picture into small cells, and a label takes all cells
 * that it touches. Coordinates are in pixels.
 */
final class LabelPlacement {
    static final int FONT_SIZE = 12;

    private static final int CELL = 3;

    /** The space between a centre and its label, which clears the dot at the end of a route. */
    private static final int MARGIN = 7;

    /** The viewer chooses the font, so a label's width is an estimate: this part of the font size for a narrow letter. */
    private static final double NARROW = 0.6;

    private final Frame frame;
    private final int columns;
    private final BitSet taken = new BitSet();

    LabelPlacement(Frame frame) {
        this.frame = frame;
        this.columns = frame.width() / CELL + 1;
    }

    /** Keeps labels off a rectangle, if it lies within the window. */
    void block(double left, double top, double right, double bottom) {
        if (frame.containsPixels(left, top, right, bottom)) {
            for (int row = cell(top); row <= cell(bottom); row++) {
                taken.set(row * columns + cell(left), row * columns + cell(right) + 1);
            }
        }
    }

    /**
     * Takes the first free place to the right of a centre, to its left, above it or below it. Returns the middle of that
     * place, or nothing if none is free.
     */
    Optional<Position> place(String label, Position centre) {
        double halfWidth = label.codePoints().mapToDouble(LabelPlacement::width).sum() / 2;
        double halfHeight = FONT_SIZE / 2.0;
        for (int[] side : new int[][] {{1, 0}, {-1, 0}, {0, -1}, {0, 1}}) {
            double x = centre.x() + side[0] * (MARGIN + halfWidth);
            double y = centre.y() + side[1] * (MARGIN + halfHeight);
            if (isFree(x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight)) {
                block(x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight);
                return Optional.of(new Position(x, y));
            }
        }
        return Optional.empty();
    }

    private static double width(int codePoint) {
        boolean narrow = Character.isLowerCase(codePoint) || !Character.isLetter(codePoint);
        return narrow ? NARROW * FONT_SIZE : FONT_SIZE;
    }

    private boolean isFree(double left, double top, double right, double bottom) {
        if (!frame.containsPixels(left, top, right, bottom)) {
            return false;
        }
        for (int row = cell(top); row <= cell(bottom); row++) {
            if (!taken.get(row * columns + cell(left), row * columns + cell(right) + 1)
                    .isEmpty()) {
                return false;
            }
        }
        return true;
    }

    private static int cell(double pixels) {
        return (int) (pixels / CELL);
    }
}
