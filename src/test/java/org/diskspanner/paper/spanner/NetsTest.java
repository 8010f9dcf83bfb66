package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.paper.grid.Cell;
import org.diskspanner.paper.spanner.Nets.NetPoint;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The two steps of the proof of stretch. A whole spanner has so many detours that it could hide a fault in either. */
@Tag("cpu-bound")
class NetsTest {
    private final Random random = new Random(8);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void everySiteIsWithinTheSlackOfAMember(int dimensions) {
        int absorbed = 0;
        for (int run = 0; run < 40; run++) {
            Scene scene = new Scene(new Cubes(dimensions));
            CompressedQuadtree<Site> sites = new CompressedQuadtree<>();
            int corner = run % 2;
            for (int i = 0; i < 8; i++) {
                int scale = -random.nextInt(30);
                Disk disk = scene.add(
                        1,
                        random.doubles(dimensions, -1, 1)
                                .map(x -> corner + Math.scalb(x, scale))
                                .toArray());
                sites.put(Cell.containing(disk, Site.LEVEL), new Site(disk));
            }
            Nets nets = new Nets(sites.whole(), new Separation(dimensions, 1), dimensions);
            for (Disk disk : scene.disks()) {
                for (int level = 0; level > -30; level--) {
                    Cell cell = Cell.containing(disk, level);
                    List<NetPoint> members = nets.around(cell);
                    assertThat(members).allMatch(member -> member.cell().holds(member.disk()));
                    assertThat(members).anyMatch(member -> withinSlack(disk, member.cell()));
                    absorbed += members.stream().anyMatch(m -> m.cell().equals(cell)) ? 0 : 1;
                }
            }
        }
        assertThat(absorbed).isGreaterThan(100);
    }

    /** For a pair at a level's distance, any cells that serve it are joined, and any edge between them is good. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 6})
    void theWorstEdgeBetweenTwoServingCellsIsWithinTheStretch(int dimensions) {
        Scene scene = new Scene(new Cubes(dimensions));
        double worst = 0;
        for (int run = 0; run < 20_000; run++) {
            double epsilon = run % 2 == 0 ? 1 : 0.25;
            Separation separation = new Separation(dimensions, epsilon);
            int reach = (int) (2.5 * separation.shortest() / Math.sqrt(dimensions));
            double[] offset = random.ints(dimensions, 0, reach).asDoubleStream().toArray();
            Disk p = inCorner(scene, new double[dimensions], Separation.SLACK);
            Disk q = inCorner(scene, offset, Separation.SLACK);
            Disk a = inCorner(scene, new double[dimensions], -1e-9);
            Disk b = inCorner(scene, offset, -1e-9);
            double distance = p.chord(q);
            if (distance >= separation.shortest() && distance < 2 * separation.shortest()) {
                Cell cell = Cell.containing(a, 0);
                Cell other = Cell.containing(b, 0);
                assertThat(separation.farEnough(cell, other) && separation.withinReach(cell, other))
                        .isTrue();
                assertThat(a.chord(b)).isLessThanOrEqualTo(separation.longestEdge());
                double path = (1 + epsilon) * (p.chord(a) + b.chord(q)) + a.chord(b);
                worst = Math.max(worst, (path / distance - 1) / epsilon);
            }
        }
        assertThat(worst).as("share of ε that is used").isBetween(0.6, 1.0);
    }

    /** A disk this far outside a random corner of the unit cell at {@code low}. */
    private Disk inCorner(Scene scene, double[] low, double outside) {
        return scene.add(
                1,
                IntStream.range(0, low.length)
                        .mapToDouble(axis -> low[axis] + (random.nextBoolean() ? -outside : 1 + outside))
                        .toArray());
    }

    private static boolean withinSlack(Disk disk, Cell cell) {
        double slack = Separation.SLACK * cell.side();
        return IntStream.range(0, cell.dimensions())
                .allMatch(axis -> cell.low(axis) - disk.position(axis) <= slack
                        && disk.position(axis) - cell.high(axis) <= slack);
    }
}
