package org.diskspanner.picture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diskspanner.config.Window;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Space;
import org.diskspanner.picture.Selection.ShownDisk;
import org.diskspanner.query.Sample;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("quick")
class PictureTest {
    static Stream<Field> fields() {
        return Stream.of(
                new Field(new Balls(2), Layout.LATTICE, 0, 360, 0, 9),
                new Field(new Balls(3), Layout.UNIFORM, 0, 360, 0, 9),
                new Field(new Cubes(1), Layout.UNIFORM, 0, 360, 0, 9),
                new Field(new Earth(), Layout.UNIFORM, 0, 360, 0, 1000),
                new Field(new Earth(), Layout.UNIFORM, 0, 180, 0, 2_000_000));
    }

    @ParameterizedTest
    @MethodSource("fields")
    void aWindowFindsItsDisksWithoutLookingAtAll(Field field) {
        DiskSnapshot snapshot = new KdTree(field.space(), new RandomDisks(field, 1, 2000).disks()).snapshot();
        Random random = new Random(1);
        long lookedAt = 0;
        for (int i = 0; i < 60; i++) {
            double left = random.nextInt(360) - 180;
            double right = left + 1 + random.nextInt(30);
            double bottom = random.nextInt(161) - 90;
            boolean wraps = field.space() instanceof Earth && right > 180;
            Window window = new Window(left, bottom, wraps ? right - 360 : right, bottom + 20);
            Projection projection = Projection.of(field.space(), List.of(), window, 800);
            List<Disk> shown = snapshot.select(box -> true, projection::holds);
            assertThat(Sample.of(snapshot, projection, 2000, Progress.NONE)).isEqualTo(new Sample(shown, shown.size()));
            lookedAt += snapshot.select(projection::mayHoldAny, disk -> true).size();
        }
        assertThat(lookedAt / 60).isLessThan(snapshot.size() * 2L / 3);
    }

    @ParameterizedTest
    @MethodSource("fields")
    void aWideWindowIsCountedRightAndSampledEvenly(Field field) {
        DiskSnapshot snapshot = new KdTree(field.space(), new RandomDisks(field, 2, 4000).disks()).snapshot();
        Random random = new Random(2);
        for (int i = 0; i < 60; i++) {
            double left = i == 0 ? -180 : random.nextInt(360) - 180;
            double right = left + (i == 0 ? 360 : 1 + random.nextInt(359));
            boolean wraps = field.space() instanceof Earth && right > 180;
            Window window =
                    new Window(left, i % 3 == 0 ? -90 : -random.nextInt(90), wraps ? right - 360 : right, 90 - i);
            Projection projection = Projection.of(field.space(), List.of(), window, 800);
            List<Disk> shown = snapshot.select(box -> true, projection::holds);
            Sample sample = Sample.of(snapshot, projection, 10, Progress.NONE);
            assertThat(sample.total()).isEqualTo(shown.size());
            assertThat(sample.disks()).hasSize(Math.min(10, shown.size()));
            for (int tenth = 0; tenth < 10 && shown.size() >= 20; tenth++) {
                assertThat(shown.subList(tenth * shown.size() / 10, (tenth + 1) * shown.size() / 10))
                        .contains(sample.disks().get(tenth));
            }
        }
    }

    @Test
    void aSampleLooksOnlyAtTheBorderOfItsWindow() {
        for (Space space : List.of(new Balls(2), new Earth())) {
            Field field = new Field(space, Layout.UNIFORM, -40, 60, 0, 0.01);
            DiskSnapshot snapshot = new KdTree(space, new RandomDisks(field, 1, 100_000).disks()).snapshot();
            double west = space instanceof Earth ? 120 : -60;
            Projection window = Projection.of(space, List.of(), new Window(west, -60, west + 40, -20), 800);
            List<Disk> lookedAt = snapshot.select(box -> window.mayHoldAny(box) && !window.holdsAll(box), disk -> true);
            assertThat(lookedAt)
                    .hasSizeLessThan(
                            Sample.of(snapshot, window, 1, Progress.NONE).total() / 5);
        }
    }

    private static String draw(
            Space space, List<Disk> disks, List<Disk> route, Window window, int width, Function<Disk, String> labels) {
        List<ShownDisk> shown =
                disks.stream().map(disk -> new ShownDisk(disk, 0)).toList();
        Selection selection = new Selection("mesh", space, shown, List.of(), route, disks.size(), OptionalLong.of(0));
        CountedText text = new CountedText(bytes -> {});
        new Picture(selection, window, width, text).write(labels);
        return text.toString();
    }

    @Test
    void labelsCoverNoCentreAndNoOtherLabel() {
        Space plane = new Balls(2);
        List<Disk> disks = new RandomDisks(new Field(plane, Layout.UNIFORM, 0, 400, 1, 9), 1, 300).disks();
        String svg = draw(plane, disks, List.of(), new Window(-200, -200, 200, 200), 400, disk -> "mast");

        List<Rectangle2D> labels = Pattern.compile("<text x=\"(.*?)\" y=\"(.*?)\">mast<")
                .matcher(svg)
                .results()
                .<Rectangle2D>map(text -> new Rectangle2D.Double(
                        Double.parseDouble(text.group(1)) - 14, Double.parseDouble(text.group(2)) - 9, 28, 11))
                .toList();
        assertThat(labels).hasSizeBetween(20, 299).allSatisfy(label -> {
            assertThat(new Rectangle2D.Double(0, 0, 400, 400).contains(label)).isTrue();
            assertThat(labels).filteredOn(label::intersects).hasSize(1);
            assertThat(disks).noneMatch(disk -> label.contains(200 + disk.center(0), 200 - disk.center(1)));
        });
    }

    @ParameterizedTest
    @CsvSource({
        "false, 100, 10, 100",
        "false, 0.3, 0.02, 66.667",
        "false, 50, 5, 100",
        "false, 1e150, 1E+149, 100",
        "true, 1, 10 km, 89.831",
        "true, 0.02, 200 m, 89.831",
        "true, 90, 1000 km, 99.813"
    })
    void theScaleBarHasARoundLength(boolean earth, double side, String text, double pixels) {
        Space space = earth ? new Earth() : new Balls(2);
        ScaleBar bar = ScaleBar.of(
                Projection.of(space, List.of(), new Window(0, 0, side, side), 1000)
                        .frame(),
                space);

        assertThat(bar.text()).isEqualTo(text);
        assertThat(bar.pixels()).isCloseTo(pixels, within(0.001));
    }

    @Test
    void aRouteNeedsNoRelationships() {
        Space plane = new Balls(2);
        List<Disk> route = Stream.of(1, 4, 7)
                .map(x -> plane.disk(x, 0, new double[] {x, 5}, 2))
                .toList();
        assertThat(draw(plane, route, route, new Window(0, 0, 10, 10), 100, disk -> ""))
                .contains("0 relationships")
                .containsPattern(
                        "class=\"route\"[^>]* d=\"M10(.0)? 50(.0)?L40(.0)? 50(.0)?M40(.0)? 50(.0)?L70(.0)? 50(.0)?\"");
    }
}
