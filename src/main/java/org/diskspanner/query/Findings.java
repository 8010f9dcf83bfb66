package org.diskspanner.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Problems that a check has found: all are counted, the first few are kept. Safe for several threads. */
public final class Findings {
    private final int most;
    private final List<String> kept = new ArrayList<>();
    private long count;

    public Findings(int most) {
        this.most = most;
    }

    public synchronized void add(Supplier<String> problem) {
        if (count++ < most) {
            kept.add(problem.get());
        }
    }

    public synchronized long count() {
        return count;
    }

    /** The kept problems, and a last line that counts the others. */
    public synchronized List<String> lines() {
        List<String> lines = new ArrayList<>(kept);
        if (count > most) {
            lines.add("And " + (count - most) + " more.");
        }
        return lines;
    }
}
