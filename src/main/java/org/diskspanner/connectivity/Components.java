package org.diskspanner.connectivity;

import org.diskspanner.query.ComponentIds;

/**
 * The connected components of a set of disks, which are known by their slots. Any number of threads may make these
 * calls between two updates.
 *
 * <p>A component has two names. Its <em>key</em> is the cheaper to find, and holds until the next update. Its
 * <em>id</em> is the one that users see, and depends on its nodes alone. An implementation keeps the id as it keeps the
 * size, with {@link ComponentIds#ofUnion} in the place of a sum.
 */
public interface Components {
    /** Receives a component's {@link #componentOf key}, its {@link #sizeOf size} and its {@link #idOf id}. */
    @FunctionalInterface
    interface Visitor {
        void visit(int key, int size, long id);
    }

    /** The key of a slot's component: a number of 0 or more that two slots share exactly if they are connected. */
    int componentOf(int slot);

    /** The id of a slot's component, by the rule of {@link ComponentIds}. */
    long idOf(int slot);

    /** How many slots are connected to this one, itself included. */
    int sizeOf(int slot);

    /** How many components there are. Takes constant time. */
    int count();

    /** Visits each component once, in no particular order, without listing its slots. */
    void forEachComponent(Visitor visitor);

    /** An estimate of the heap in use, without the disks themselves. Takes constant time. */
    long heapBytes();
}
