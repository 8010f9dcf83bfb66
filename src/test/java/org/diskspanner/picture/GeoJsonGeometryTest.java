package org.diskspanner.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Space;
import org.diskspanner.query.Region;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The lines and the {@code bbox} of GeoJSON, around the date line and the poles. */
@Tag("quick")
class GeoJsonGeometryTest {
    private static final Space EARTH = new Earth();

    private static Disk at(double longitude, double latitude) {
        return EARTH.disk(0, 0, new double[] {longitude, latitude}, 0);
    }

    private static List<Position> part(double x1, double y1, double x2, double y2) {
        return List.of(new Position(x1, y1), new Position(x2, y2));
    }

    @Test
    void aLineIsCutOnlyIfItCrossesTheDateLine() {
        assertThat(GreatCircles.through(List.of(at(179, 0), at(-177, 4))))
                .containsExactly(part(179, 0, 180, 1), part(-180, 1, -177, 4));
        assertThat(GreatCircles.through(List.of(at(180, 0), at(-179, 1)))).containsExactly(part(-180, 0, -179, 1));
        assertThat(GreatCircles.through(List.of(at(-179, 0), at(180, 1)))).containsExactly(part(-179, 0, -180, 1));
        assertThat(GreatCircles.through(List.of(at(180, 0), at(-180, 1)))).containsExactly(part(180, 0, 180, 1));
        assertThat(GreatCircles.through(List.of(at(179, 0), at(-179, 0), at(179, 2))))
                .hasSize(3);
    }

    @Test
    void theCutPartsOfARouteFollowItsGreatCirclesAndStayInTheExtent() {
        Random random = new Random(1);
        double[] longitudes = {-180, 180, 179.5, -179.5, 0, 90, -100};
        double[] latitudes = {-90, 90, 89.9, 0, 30};
        for (int round = 0; round < 3000; round++) {
            List<Disk> stops = Stream.generate(() -> at(
                            random.nextBoolean() ? longitudes[random.nextInt(7)] : random.nextDouble(-180, 180),
                            random.nextBoolean() ? latitudes[random.nextInt(5)] : random.nextDouble(-60, 60)))
                    .limit(2 + random.nextInt(2))
                    .toList();
            double expected = 0;
            boolean hasAntipodes = false;
            for (int i = 1; i < stops.size(); i++) {
                double hop = EARTH.distance(stops.get(i - 1), stops.get(i));
                hasAntipodes |= !(hop < 0.999 * Math.PI * Earth.RADIUS);
                expected += hop;
            }
            Extent extent = new Extent(EARTH);
            List<List<Position>> parts = GreatCircles.through(stops);
            parts.forEach(part -> part.forEach(extent::add));
            double length = 0;
            for (List<Position> part : parts) {
                assertThat(part).as("%s", stops).hasSizeGreaterThan(1);
                for (int i = 1; i < part.size(); i++) {
                    Position from = part.get(i - 1);
                    Position to = part.get(i);
                    assertThat(Math.max(Math.abs(from.x()), Math.abs(to.x()))).isLessThanOrEqualTo(180);
                    assertThat(Math.abs(to.x() - from.x())).isLessThanOrEqualTo(180);
                    assertThat(holds(extent.bounds(), (from.x() + to.x()) / 2, (from.y() + to.y()) / 2))
                            .as("%s in %s", stops, extent.bounds())
                            .isTrue();
                    length += EARTH.distance(at(from.x(), from.y()), at(to.x(), to.y()));
                }
            }
            // A cut lies on a straight piece, which near a pole is up to π/2 times as long as its arc.
            if (!hasAntipodes) {
                assertThat(length).as("%s", stops).isCloseTo(expected, within(1 + 0.15 * expected));
            }
        }
    }

    private static boolean holds(List<Double> box, double x, double y) {
        double width = box.get(2) - box.get(0) + (box.get(2) < box.get(0) ? 360 : 0);
        return y >= box.get(1) && y <= box.get(3) && (x - box.get(0) + 720) % 360 <= width + 1e-9;
    }

    static Stream<Field> fields() {
        return Stream.of(
                new Field(new Balls(2), Layout.LATTICE, 0, 360, 0, 9),
                new Field(new Balls(3), Layout.UNIFORM, 0, 360, 0, 9),
                new Field(new Cubes(1), Layout.UNIFORM, 0, 360, 0, 9),
                new Field(new Cubes(5), Layout.UNIFORM, 0, 360, 0, 9),
                new Field(EARTH, Layout.UNIFORM, 0, 20, 0, 1000),
                new Field(EARTH, Layout.UNIFORM, -40, 60, 0, 1000),
                new Field(EARTH, Layout.UNIFORM, 80, 30, 0, 1000),
                new Field(EARTH, Layout.UNIFORM, 0, 360, 0, 1000));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void theExtentOfATreeIsTheLeastRectangle(Field field) {
        List<Disk> disks = new RandomDisks(field, 1, 3000).disks();
        Extent extent = new Extent(field.space());
        extent.addAll(DiskSnapshot.of(field.space(), disks), Region.EVERYWHERE, Progress.NONE);

        List<Double> xs = disks.stream().map(disk -> disk.center(0)).sorted().toList();
        List<Double> ys =
                disks.stream().map(disk -> Position.of(disk).y()).sorted().toList();
        int last = disks.size() - 1;
        List<Double> expected = new ArrayList<>(List.of(xs.get(0), ys.get(0), xs.get(last), ys.get(last)));
        if (field.space().isEarth() && xs.get(last) - xs.get(0) >= 180) {
            expected.set(0, -180.0);
            expected.set(2, 180.0);
            for (int i = 0; i < last; i++) {
                if (xs.get(i + 1) - xs.get(i) > 180) {
                    expected.set(0, xs.get(i + 1));
                    expected.set(2, xs.get(i));
                }
            }
        }
        assertThat(extent.bounds()).isEqualTo(expected);
    }

    @Test
    void theExtentLooksAtFewDisks() {
        for (Space space : List.of(new Balls(2), EARTH)) {
            Field field = new Field(space, Layout.UNIFORM, -40, 60, 0, 0.01);
            DiskSnapshot snapshot = DiskSnapshot.of(space, new RandomDisks(field, 1, 100_000).disks());
            AtomicInteger lookedAt = new AtomicInteger();
            new Extent(space)
                    .addAll(snapshot, Region.EVERYWHERE.only(disk -> lookedAt.incrementAndGet() > 0), Progress.NONE);
            assertThat(lookedAt).hasValueBetween(1, snapshot.size() / 10);
        }
    }
}
