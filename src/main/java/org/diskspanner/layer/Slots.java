package org.diskspanner.layer;

import com.carrotsearch.hppc.IntStack;

/** Hands out dense slots. */
final class Slots {
    private final IntStack free = new IntStack();
    private int next;

    /** Slots below {@code taken} are in use. */
    Slots(int taken) {
        this.next = taken;
    }

    int take() {
        return free.isEmpty() ? next++ : free.pop();
    }

    void release(int slot) {
        free.push(slot);
    }

    /** All slots in use are below this. */
    int limit() {
        return next;
    }
}
