package org.diskspanner.neo4j.budget;

import org.diskspanner.testing.Client;

/** Lets tests in other packages see that no reservation is left open. */
public final class BudgetCheck {
    private BudgetCheck() {}

    /** Waits until the whole heap is free again, as it must be once no layer is left. */
    public static void awaitAllFree() {
        long all = Runtime.getRuntime().maxMemory();
        Client.await(
                "all reservations to be closed",
                () -> HeapBudget.leftToAdmit(1) == all && HeapBudget.leftToWrite(1) == all);
    }
}
