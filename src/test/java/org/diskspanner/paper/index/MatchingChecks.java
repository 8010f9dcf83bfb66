package org.diskspanner.paper.index;

import static org.assertj.core.api.Assertions.fail;

import java.util.HashSet;
import java.util.Set;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Space;

/** Checks a matching against all pairs of its two sides. */
public final class MatchingChecks {
    private MatchingChecks() {}

    public static void assertMaximal(Space space, Matching matching) {
        Set<Disk> left = new HashSet<>();
        Set<Disk> right = new HashSet<>();
        matching.left().forEach(left::add);
        matching.right().forEach(right::add);
        boolean[] witnessed = {matching.isEmpty()};
        matching.forEachPair((a, b) -> {
            if (!left.remove(a) || !right.remove(b) || !space.meets(a, b)) {
                fail("%s and %s cannot be a pair", a, b);
            }
            witnessed[0] |= a.equals(matching.leftWitness()) && b.equals(matching.rightWitness());
        });
        if (!witnessed[0] || matching.size() != matching.left().size() - left.size()) {
            fail("the witness or the size does not fit the pairs");
        }
        for (Disk a : left) {
            for (Disk b : right) {
                if (space.meets(a, b)) {
                    fail("%s and %s meet, and both are unmatched", a, b);
                }
            }
        }
    }
}
