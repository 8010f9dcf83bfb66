package org.diskspanner.query;

import java.util.function.Predicate;
import org.diskspanner.geometry.Box;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Scope;

/** A set of disks that is defined by their positions and scopes, so that a search can accept or reject a whole box. */
public interface Region {
    Region EVERYWHERE = new Region() {
        @Override
        public boolean holds(Disk disk) {
            return true;
        }

        @Override
        public boolean mayHoldAny(Box box) {
            return true;
        }

        @Override
        public boolean holdsAll(Box box) {
            return true;
        }
    };

    boolean holds(Disk disk);

    /** False only if it {@link #holds} no disk of the box. */
    boolean mayHoldAny(Box box);

    /** True only if it {@link #holds} every disk of the box. */
    boolean holdsAll(Box box);

    /** The disks of this region that pass a test. No box can then be accepted as a whole. */
    default Region only(Predicate<Disk> test) {
        Region whole = this;
        return new Region() {
            @Override
            public boolean holds(Disk disk) {
                return whole.holds(disk) && test.test(disk);
            }

            @Override
            public boolean mayHoldAny(Box box) {
                return whole.mayHoldAny(box);
            }

            @Override
            public boolean holdsAll(Box box) {
                return false;
            }
        };
    }

    /** The disks of this region that share a scope. */
    default Region sharing(Scope scope) {
        Region whole = this;
        return new Region() {
            @Override
            public boolean holds(Disk disk) {
                return disk.shares(scope) && whole.holds(disk);
            }

            @Override
            public boolean mayHoldAny(Box box) {
                return box.mayShare(scope, scope) && whole.mayHoldAny(box);
            }

            @Override
            public boolean holdsAll(Box box) {
                return box.allShare(scope, scope) && whole.holdsAll(box);
            }
        };
    }
}
