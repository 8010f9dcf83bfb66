package org.diskspanner.paper.connectivity;

import java.util.Arrays;
import org.diskspanner.work.HeapSizes;
import org.diskspanner.work.Progress;
import org.diskspanner.work.StepCounter;

/**
 * Counts the heap and the work of all parts of one {@link ProxyGraph}. It also grows and shrinks their small arrays, so
 * that those are counted.
 */
final class CostCounters {
    long bytes;

    /** Nodes visited, matchings updated, marks and edges changed, and reports passed up the tree. */
    final StepCounter steps = new StepCounter(Progress.NONE);

    static int indexOf(Object[] array, Object item) {
        for (int i = 0; i < array.length; i++) {
            if (array[i] == item) {
                return i;
            }
        }
        return -1;
    }

    /** A copy of the array with the item inserted at the index. */
    <T> T[] with(T[] array, int index, T item) {
        T[] longer = Arrays.copyOf(array, array.length + 1);
        System.arraycopy(array, index, longer, index + 1, array.length - index);
        longer[index] = item;
        bytes += HeapSizes.array(longer.length, HeapSizes.REFERENCE)
                - HeapSizes.array(array.length, HeapSizes.REFERENCE);
        return longer;
    }

    /** A copy of the array without the item, or the shared {@code empty} array if nothing is left. */
    <T> T[] without(T[] array, T item, T[] empty) {
        int index = indexOf(array, item);
        T[] shorter = array.length == 1 ? empty : Arrays.copyOf(array, array.length - 1);
        System.arraycopy(array, index + 1, shorter, index, shorter.length - index);
        bytes += HeapSizes.array(shorter.length, HeapSizes.REFERENCE)
                - HeapSizes.array(array.length, HeapSizes.REFERENCE);
        return shorter;
    }
}
