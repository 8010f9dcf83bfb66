package org.diskspanner.paper.index;

import org.diskspanner.geometry.Space;
import org.diskspanner.paper.fallback.Thresholds;

/** The thresholds with which tests and benchmarks make their indexes. */
public enum IndexTuning {
    /** Those of the product. */
    DEFAULT,
    /** So low that some hundred disks get a fallback index, and some thousand go through many merges. */
    SCALED_DOWN,
    /** The same, but most long lists are soon evicted, and not read through their cached sublists. */
    SOON_EVICTING,
    /** So low that a few disks and queries reach every case of the clearances and the fallback indexes. */
    EAGER;

    public Indexes create(Space space) {
        return new Indexes(space, true, thresholds());
    }

    /** Indexes that leave every query but the first to their fallback index. */
    Indexes withoutBoxSearch(Space space) {
        Thresholds own = thresholds();
        return new Indexes(
                space, true, new Thresholds(0, 0, own.bufferSize(), own.pointsPerSample(), own.scansBeforeEviction()));
    }

    public Thresholds thresholds() {
        return switch (this) {
            case DEFAULT -> Thresholds.DEFAULT;
            case SCALED_DOWN -> new Thresholds(1, 4, 64, 32, 256);
            case SOON_EVICTING -> new Thresholds(1, 4, 64, 32, 16);
            case EAGER -> new Thresholds(0, 0, 4, 2, 2);
        };
    }
}
