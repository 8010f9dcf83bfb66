package org.diskspanner.paper.fallback;

/**
 * The sizes and step counts at which the indexes switch methods. No answer depends on them, so tests use small ones to
 * reach every case with few disks.
 *
 * @param searchFactor a box search of m disks adds no debt up to this many times log² m steps. If there is a fallback
 *     index, the search stops and asks that after this many times log m steps
 * @param debtPerDisk the fallback index of disks is built once the debt, the steps beyond that allowance, reaches this
 *     much for each disk
 * @param bufferSize up to this many points are scanned, whether they are in a buffer or in a conflict list
 * @param pointsPerSample the last level of a Voronoi hierarchy samples one point in this many, at least 2
 * @param scansBeforeEviction the points of a longer list are inserted anew once reading it has cost this many scans.
 *     The default is about the number of steps that inserting a point takes
 */
public record Thresholds(
        int searchFactor, int debtPerDisk, int bufferSize, int pointsPerSample, int scansBeforeEviction) {
    public static final Thresholds DEFAULT = new Thresholds(4, 64, 256, 64, 1024);
}
