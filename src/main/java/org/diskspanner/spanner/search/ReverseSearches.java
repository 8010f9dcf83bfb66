package org.diskspanner.spanner.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.diskspanner.geometry.KdTree;
import org.diskspanner.work.Chunks;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * Runs the {@link ReverseSearch reverse searches} of one update, in parallel if they are many. It gives up once they
 * have cost as much as a build, so that a batch of long searches does not take quadratic time.
 */
public record ReverseSearches(
        CoverRule rule, KdTree tree, CoverageTree coverageTree, ReverseSearch.WalkSource walks, StepCounter steps) {
    /** Runs the searches for one index with the calling thread's {@link ReverseSearch}, and returns what they find. */
    public interface SearchTask<T> {
        List<T> run(int index, ReverseSearch search);
    }

    /**
     * Runs tasks {@code 0..count-1}, and then passes their results to the receiver, in that order and on this thread.
     *
     * @param maxSteps the number of steps after which to give up
     * @return false if it gave up, in which case the receiver got nothing
     */
    public <T> boolean run(int count, long maxSteps, SearchTask<T> task, Consumer<T> receiver) {
        List<List<T>> found = new ArrayList<>(Collections.nCopies(count, List.of()));
        AtomicLong left = new AtomicLong(maxSteps);
        Chunks.inParallel(count, Progress.NONE, () -> {
            StepCounter own = steps.fork();
            ReverseSearch search = new ReverseSearch(rule, tree, coverageTree, walks, own);
            return i -> {
                if (left.get() >= 0) {
                    long before = own.total();
                    found.set(i, task.run(i, search));
                    left.addAndGet(before - own.total());
                }
            };
        });
        if (left.get() < 0) {
            return false;
        }
        for (List<T> results : found) {
            for (T result : results) {
                steps.add(1);
                receiver.accept(result);
            }
        }
        return true;
    }
}
