package org.diskspanner.layer.components;

import java.util.concurrent.atomic.AtomicLong;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * Cancels work once it has taken too many steps. The work must report through {@link StepCounter}s, which it may use
 * on several threads. Each counter reports once in {@link StepCounter#BETWEEN_REPORTS} steps, so it may overshoot the
 * budget by that many.
 */
final class StepBudget implements Progress {
    /** Unwinds the cancelled work. It never leaves {@link #runWithin}, so it needs no stack trace. */
    private static final class BudgetExceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        BudgetExceeded() {
            super("The work has used up its steps", null, false, false);
        }
    }

    private final AtomicLong stepsLeft;
    private final Progress outer;

    /** Passes all reports on to {@code outer}, which may cancel the work as well. */
    StepBudget(long steps, Progress outer) {
        this.stepsLeft = new AtomicLong(steps);
        this.outer = outer;
    }

    /** Runs work that reports to this budget. Returns false if the budget ran out, which leaves the work half done. */
    boolean runWithin(Runnable work) {
        try {
            work.run();
            return true;
        } catch (BudgetExceeded e) {
            return false;
        }
    }

    @Override
    public void begin(String step, long total) {
        outer.begin(step, total);
    }

    @Override
    public void advance(long done) {
        outer.advance(done);
        if (stepsLeft.addAndGet(-StepCounter.BETWEEN_REPORTS) < 0) {
            throw new BudgetExceeded();
        }
    }
}
