package org.diskspanner.paper.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("quick")
class CellTest {
    private static final double[] AWKWARD = {
        0, Double.MIN_VALUE, 1e-300, 0.1, 0.5, Math.nextDown(1.0), 1, Math.nextUp(1.0), 3, 0x1p53, 0x1p53 + 2, 1e150
    };

    private final Random random = new Random(1);

    @Test
    void cornersAreExact() {
        for (int run = 0; run < 2000; run++) {
            Disk disk = awkward(new Cubes(1));
            int level = run % 2 == 0 ? random.nextInt(120) - 60 : random.nextInt(1100) - 600;
            BigDecimal side = new BigDecimal(Math.scalb(1.0, level));
            BigDecimal index = new BigDecimal(disk.position(0)).divide(side, 0, RoundingMode.FLOOR);
            Cell cell = Cell.containing(disk, level);
            assertThat(new BigDecimal(cell.low(0))).isEqualByComparingTo(index.multiply(side));
            assertThat(cell.holds(disk)).isTrue();
            assertThat(cell.high(0)).isGreaterThanOrEqualTo(disk.position(0));
        }
    }

    @Test
    void gapsAreAccurateAcrossAnyLevels() {
        for (int run = 0; run < 2000; run++) {
            Cell a = Cell.containing(awkward(new Cubes(1)), random.nextInt(140) - 70);
            Cell b = Cell.containing(awkward(new Cubes(1)), random.nextInt(140) - 70);
            BigDecimal offset = new BigDecimal(b.low(0)).subtract(new BigDecimal(a.low(0)));
            BigDecimal room = offset.abs().subtract(new BigDecimal(offset.signum() > 0 ? a.side() : b.side()));
            double gap = Math.max(0, room.doubleValue());
            assertThat(a.gap(b, 0)).isEqualTo(b.gap(a, 0)).isBetween(gap * (1 - 1e-15), gap * (1 + 1e-15));
        }
    }

    @Test
    void parentsChildrenAndCommonLevelsAgree() {
        for (int run = 0; run < 2000; run++) {
            Space space = new Cubes(1 + run % 3);
            int level = random.nextInt(140) - 70;
            Disk disk = awkward(space);
            Cell cell = Cell.containing(disk, level);
            assertThat(cell.parent()).isEqualTo(Cell.containing(disk, level + 1));
            assertThat(cell.parent().children()).contains(cell).doesNotHaveDuplicates();
            assertThat(cell.children()).allMatch(child -> child.parent().equals(cell) && cell.contains(child));
            assertThat(cell.children().stream().map(cell::orthantOf)).isSorted().doesNotHaveDuplicates();

            Cell other = Cell.containing(awkward(space), level);
            int common = level;
            while (!cell.ancestor(common).equals(other.ancestor(common))) {
                common++;
            }
            assertThat(cell.commonLevel(other)).isEqualTo(common);
        }
    }

    @Test
    void disksInTouchingCellsMeetEvenFromTheFarCorners() {
        for (Space space : List.of(new Balls(2), new Balls(3), new Cubes(1), new Cubes(6))) {
            for (double radius : new double[] {1e-150, 0.1, 1, Math.sqrt(2), Math.sqrt(3), Math.nextDown(2.0), 1e140}) {
                Grid grid = new Grid(space, radius, 4 * radius);
                double side = Math.scalb(1.0, grid.minLevel());
                Disk low = onDiagonal(space, -side, radius);
                Disk high = onDiagonal(space, Math.nextDown(side), radius);
                assertThat(grid.storingCell(low).touches(grid.storingCell(high)))
                        .isTrue();
                assertThat(grid.storingCell(low).touches(grid.storingCell(onDiagonal(space, side, radius))))
                        .isFalse();
                assertThat(space.meets(low, high)).isTrue();
                assertThat(grid.storingLevel(Math.nextDown(2 * radius))).isEqualTo(grid.minLevel());
                assertThat(grid.maxLevel()).isEqualTo(grid.minLevel() + 2);
            }
        }
    }

    @Test
    void refusesRadiiWhoseSquaresUnderflow() {
        assertThatThrownBy(() -> new Grid(new Balls(2), 1e-200, 1e-199))
                .isInstanceOf(BadInputException.class)
                .hasMessage("minRadius is at least 1e-150, not 1.0E-200");
    }

    private static Disk onDiagonal(Space space, double at, double radius) {
        double[] center = new double[space.dimensions()];
        Arrays.fill(center, at);
        return space.disk(0, 0, center, radius);
    }

    private Disk awkward(Space space) {
        double[] center = new double[space.dimensions()];
        for (int axis = 0; axis < center.length; axis++) {
            double size = random.nextBoolean() ? AWKWARD[random.nextInt(AWKWARD.length)] : 4 * random.nextDouble();
            center[axis] = random.nextBoolean() ? size : -size;
        }
        return space.disk(0, 0, center, 1);
    }
}
