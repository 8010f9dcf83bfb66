package org.diskspanner.paper.spanner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.DiskSnapshot;
import org.diskspanner.geometry.Space;
import org.diskspanner.paper.index.Matching;
import org.diskspanner.paper.index.MatchingChecks;
import org.diskspanner.spanner.Spanner;
import org.diskspanner.spanner.SpannerContract;
import org.diskspanner.testing.Layout;
import org.diskspanner.testing.RandomDisks.Field;
import org.diskspanner.work.Progress;

class QuadtreeSpannerTest extends SpannerContract {
    private static final Space PLANE = new Balls(2);

    @Override
    protected Stream<Case> cases() {
        List<Case> cases = new ArrayList<>();
        for (Layout layout : Layout.values()) {
            cases.add(new Case(new Field(PLANE, layout, 0, 12, 1, 4), 1, 240));
            cases.add(new Case(new Field(PLANE, layout, -1e6, 400, 1, 256), 0.5, 200));
            cases.add(new Case(new Field(new Cubes(2), layout, 0, 20, 1, 16), 0.5, 200));
        }
        cases.addAll(List.of(
                new Case(new Field(PLANE, Layout.CLUSTERS, 0, 4, 1, 1), 0.1, 240),
                new Case(new Field(PLANE, Layout.CLUSTERS, 5, 2, 1, 2), 0.01, 200),
                new Case(new Field(new Balls(3), Layout.CLUSTERS, 0, 8, 1, 8), 1, 240),
                new Case(new Field(new Balls(3), Layout.LATTICE, 0, 8, 1, 3), 0.25, 200),
                new Case(new Field(new Cubes(1), Layout.UNIFORM, 0, 30, 1, 256), 1, 280),
                new Case(new Field(new Cubes(3), Layout.CLUSTERS, 0, 100, 1, 256), 1, 200),
                new Case(new Field(new Cubes(3), Layout.LATTICE, 0, 8, 1, 4), 0.25, 200),
                new Case(new Field(new Cubes(4), Layout.CLUSTERS, 0, 6, 1, 4), 1, 200),
                new Case(new Field(new Cubes(4), Layout.COINCIDENT, 0, 100, 1, 256), 0.5, 200),
                new Case(new Field(new Cubes(6), Layout.CLUSTERS, 0, 6, 1, 8), 1, 160),
                // Doubles further apart than ε-cells, than disks, and at both ends of their range.
                new Case(new Field(PLANE, Layout.UNIFORM, 0x1p52, 16, 1, 8), 0.5, 200),
                new Case(new Field(PLANE, Layout.UNIFORM, -0x1p55, 64, 1, 32), 1, 200),
                new Case(new Field(PLANE, Layout.COINCIDENT, 0, 2e150, 1e-150, 1e-149), 0.5, 160),
                new Case(new Field(PLANE, Layout.CLUSTERS, 0, 1e150, 1e149, 1e150), 1, 160),
                new Case(new Field(PLANE, Layout.CLUSTERS, 0, 1e-149, 1e-150, 4e-150), 1, 160),
                new Case(new Field(PLANE, Layout.CLUSTERS, 0, 1e8, 1, 0x1p30), 1, 120)));
        return cases.stream();
    }

    @Override
    protected Spanner spanner(Case run) {
        Field field = run.field();
        return new QuadtreeSpanner(field.space(), run.epsilon(), field.minRadius(), field.maxRadius());
    }

    /** Each matching is maximal, and a fresh build has as many, so none is missing or left over. */
    @Override
    protected void checkMore(Case run, Spanner spanner, List<Disk> disks) {
        List<Matching> matchings = matchingsOf(spanner);
        matchings.forEach(matching -> MatchingChecks.assertMaximal(run.field().space(), matching));
        assertThat(matchings).noneMatch(Matching::isEmpty);
        Spanner fresh = spanner(run);
        fresh.build(DiskSnapshot.of(run.field().space(), disks), Progress.NONE);
        assertThat(matchingsOf(fresh).size()).isEqualTo(matchings.size());
    }

    /** The two have matchings between the same sets, and an edge that only one has is a witness of one of those. */
    static void assertSameButForWitnesses(Spanner one, Spanner other, List<Disk> disks) {
        assertThat(sidesOf(one).equals(sidesOf(other))).as("the same matchings").isTrue();
        for (List<Spanner> pair : List.of(List.of(one, other), List.of(other, one))) {
            Set<Set<Disk>> unexplained = pairsOf(pair.get(0), disks);
            unexplained.removeAll(pairsOf(pair.get(1), disks));
            matchingsOf(pair.get(0))
                    .forEach(matching -> unexplained.remove(Set.of(matching.leftWitness(), matching.rightWitness())));
            assertThat(unexplained).isEmpty();
        }
    }

    private static Set<List<List<Disk>>> sidesOf(Spanner spanner) {
        Set<List<List<Disk>>> sides = new HashSet<>();
        for (Matching matching : matchingsOf(spanner)) {
            List<List<Disk>> both = List.of(new ArrayList<>(), new ArrayList<>());
            matching.left().forEach(both.get(0)::add);
            matching.right().forEach(both.get(1)::add);
            sides.add(both);
        }
        return sides;
    }

    private static Set<Set<Disk>> pairsOf(Spanner spanner, List<Disk> disks) {
        Set<Set<Disk>> pairs = new HashSet<>();
        disks.forEach(owner -> spanner.forEachTarget(owner, target -> pairs.add(Set.of(owner, target))));
        return pairs;
    }

    static List<Matching> matchingsOf(Spanner spanner) {
        List<Matching> matchings = new ArrayList<>();
        ((QuadtreeSpanner) spanner).forEachMatching(matchings::add);
        return matchings;
    }
}
