package org.diskspanner.neo4j.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.neo4j.storageengine.api.txstate.EntityState;

/** The methods that have one name in 5.26 and another in later releases. */
final class Renamed {
    private static final MethodHandle LAST_CLOSED = find(
            TransactionIdStore.class, long.class, "getLastClosedTransactionId", "getHighestGapFreeClosedTransactionId");
    private static final MethodHandle SET_PROPERTIES =
            find(EntityState.class, Iterable.class, "addedAndChangedProperties", "addedProperties");

    private Renamed() {}

    static long lastClosed(TransactionIdStore ids) {
        try {
            return (long) LAST_CLOSED.invokeExact(ids);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    static Iterable<?> setProperties(EntityState state) {
        try {
            return (Iterable<?>) SET_PROPERTIES.invokeExact(state);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle find(Class<?> owner, Class<?> result, String oldName, String newName) {
        LinkageError missing = new LinkageError("This Neo4j has no " + owner.getName() + "." + newName);
        for (String name : List.of(oldName, newName)) {
            try {
                return MethodHandles.publicLookup().findVirtual(owner, name, MethodType.methodType(result));
            } catch (ReflectiveOperationException e) {
                missing.addSuppressed(e);
            }
        }
        throw missing;
    }
}
