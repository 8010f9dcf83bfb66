package org.diskspanner.spanner.cone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.diskspanner.testing.History.PER_WINDOW;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.spanner.EdgeSink;
import org.diskspanner.spanner.SpannerContract;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.History;
import org.diskspanner.work.Progress;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts the steps of the cone rule on reports in time: against a tenth of the history, and against time slots. */
@Tag("cpu-bound")
class TimeWindowStepsTest {
    private static final int SHORT = 3;
    private static final int LONG = 10 * SHORT;
    private static final int APPENDS = 300;

    @ParameterizedTest
    @EnumSource
    void theCostOfAReportDoesNotGrowWithTheHistory(History history) {
        List<Disk> reports = history.reports(LONG + 1);
        ConeSpanner few = built(reports.subList(0, SHORT * PER_WINDOW));
        ConeSpanner many = built(reports.subList(0, LONG * PER_WINDOW));
        assertThat((double) many.lastSteps() / few.lastSteps()).as("build").isLessThan(15);

        double append = stepsToAppend(few, reports, SHORT);
        assertThat(stepsToAppend(many, reports, LONG) / append).as("append").isLessThan(1.5);
    }

    /** The tree starts out split by position, and the stream fills it evenly, so it never gets out of balance. */
    @Test
    void aLayerThatHasGrownFromOneWindowIsAsFastAsOneThatWasBuilt() {
        List<Disk> reports = History.SPARSE.reports(LONG + 1);
        ConeSpanner grown = built(reports.subList(0, PER_WINDOW));
        for (int from = PER_WINDOW; from < LONG * PER_WINDOW; from += 50) {
            grown.update(List.of(), reports.subList(from, from + 50), Progress.NONE, EdgeSink.NONE);
        }
        double append = stepsToAppend(built(reports.subList(0, SHORT * PER_WINDOW)), reports, SHORT);
        assertThat(stepsToAppend(grown, reports, LONG) / append).isLessThan(1.5);
    }

    @ParameterizedTest
    @EnumSource(names = {"SPARSE", "DENSE", "PARKED"})
    void withEqualRadiiAnAppendRemovesNoEdge(History history) {
        ConeSpanner spanner = built(List.of());
        for (Disk report : history.reports(2)) {
            spanner.update(List.of(), List.of(report), Progress.NONE, new EdgeSink() {
                @Override
                public void added(Disk owner, Disk target) {
                    assertThat(owner).isSameAs(report);
                }

                @Override
                public void removed(Disk owner, Disk target) {
                    fail("appending %s removed an edge of %s", report, owner);
                }
            });
        }
        assertThat(spanner.edgeCount()).isGreaterThan(PER_WINDOW);
    }

    /** Writing to the store is most of the cost of {@code create} and of an expiry, so writes are counted too. */
    @ParameterizedTest
    @EnumSource
    void aBuildAndAnExpiryCostASmallMultipleOfTheirCostInSlots(History history) {
        List<Disk> reports = history.reports(8);
        List<Disk> inSlots = History.inSlots(reports);
        ConeSpanner timed = built(reports);
        ConeSpanner slotted = built(inSlots);
        double stepsPerWindow = timed.lastSteps() / 8.0;
        assertThat((double) timed.edgeCount() / slotted.edgeCount()).as("edges").isLessThan(2);
        assertThat((double) timed.lastSteps() / slotted.lastSteps())
                .as("steps of a build")
                .isLessThan(3);

        assertThat(changesToExpire(timed, reports) / changesToExpire(slotted, inSlots))
                .isLessThan(3);
        assertThat(timed.lastSteps() / stepsPerWindow).as("steps of an expiry").isLessThan(1.5);
    }

    /** Deletes the oldest window, and returns how many nodes and relationships that deletes and creates. */
    private static double changesToExpire(ConeSpanner spanner, List<Disk> reports) {
        Set<Edge> before = SpannerContract.edgesOf(spanner, reports);
        Set<Edge> after = new HashSet<>(before);
        spanner.update(reports.subList(0, PER_WINDOW), List.of(), Progress.NONE, SpannerContract.mirror(after));
        List<Disk> rest = reports.subList(PER_WINDOW, reports.size());
        assertThat(after.equals(SpannerContract.edgesOf(built(rest), rest)))
                .as("the edges of a fresh build")
                .isTrue();
        return PER_WINDOW
                + before.size()
                + after.size()
                - 2.0 * before.stream().filter(after::contains).count();
    }

    private static double stepsToAppend(ConeSpanner spanner, List<Disk> reports, int windows) {
        double steps = 0;
        for (Disk report : reports.subList(windows * PER_WINDOW, windows * PER_WINDOW + APPENDS)) {
            spanner.update(List.of(), List.of(report), Progress.NONE, EdgeSink.NONE);
            steps += spanner.lastSteps();
        }
        return steps;
    }

    private static ConeSpanner built(List<Disk> reports) {
        ConeSpanner spanner = new ConeSpanner(History.SPACE, 0.5);
        spanner.build(DiskSnapshot.of(History.SPACE, reports), Progress.NONE);
        return spanner;
    }
}
