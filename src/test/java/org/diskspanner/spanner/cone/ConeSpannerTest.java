package org.diskspanner.spanner.cone;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.geometry.Meet;
import org.diskspanner.geometry.Space;
import org.diskspanner.spanner.search.CountingSpanner;
import org.diskspanner.spanner.search.CoverRule;
import org.diskspanner.spanner.search.RuleContract;
import org.diskspanner.testing.BruteForce.Edge;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Footprint;

class ConeSpannerTest extends RuleContract {
    /** Few times make many equal, and in the lattice and at shared centres everything else ties too. */
    @Override
    protected Stream<Case> cases() {
        Stream<Case> timed = Stream.of(Layout.values())
                .flatMap(layout -> Stream.of(
                        new Case(new Field(PLANE, layout, 0, 5, 1, 1).inTimes(12, 2), 0.5, 200),
                        new Case(new Field(PLANE, layout, 0, 8, 0, 4).inTimes(8, 3), 0.1, 200),
                        new Case(new Field(PLANE, layout, 0, 6, 1, 3).inTimes(4, 0), 0.5, 150),
                        new Case(
                                new Field(PLANE, layout, 0, 4, 1, 3)
                                        .inTimes(1000, 200)
                                        .inPartitions(2),
                                0.5,
                                250),
                        new Case(new Field(new Earth(), layout, 87, 6, 0, 200_000).inTimes(9, 2), 0.25, 120),
                        new Case(new Field(new Balls(3, Meet.MUTUAL), layout, 0, 6, 2, 8).inTimes(9, 2), 1, 120),
                        new Case(new Field(new Cubes(2), layout, 0, 8, 0, 3).inTimes(9, 2), 0.5, 120)));
        return Stream.concat(super.cases(), timed);
    }

    @Override
    protected Stream<Case> dense() {
        Stream<Case> timed = Stream.of(Layout.UNIFORM, Layout.LATTICE, Layout.COINCIDENT)
                .flatMap(layout -> Stream.of(
                        new Case(new Field(PLANE, layout, 0, 30, 20, 20).inTimes(500, 200), 0.5, 2500),
                        new Case(new Field(PLANE, layout, 0, 30, 10, 30).inTimes(5, 2), 0.5, 2500),
                        new Case(new Field(new Earth(), layout, 0, 2, 1e5, 2e5).inTimes(400, 300), 1, 2000)));
        return Stream.concat(super.dense(), timed);
    }

    @Override
    protected CountingSpanner spanner(Space space, double epsilon) {
        return new ConeSpanner(space, epsilon);
    }

    @Override
    protected Footprint estimate(Space space, double epsilon, List<Disk> disks) {
        return ConeSpanner.estimate(new KdTree(space, disks).snapshot(), epsilon);
    }

    @Override
    protected Set<Edge> bruteForceEdges(CoverRule rule, List<Disk> disks) {
        Space space = rule.space();
        Set<Edge> edges = new HashSet<>();
        for (Disk u : disks) {
            List<Disk> kept = new ArrayList<>();
            disks.stream()
                    .filter(v -> v.outranks(u) && space.meets(u, v))
                    .sorted(Comparator.<Disk>comparingDouble(v -> CoverRule.length(u, v))
                            .thenComparing(Comparator.naturalOrder()))
                    .forEachOrdered(v -> {
                        double uv = CoverRule.length(u, v);
                        if (kept.stream().noneMatch(w -> rule.covers(w, CoverRule.length(u, w), v, uv))) {
                            kept.add(v);
                            edges.add(new Edge(u, v));
                        }
                    });
        }
        return edges;
    }
}
