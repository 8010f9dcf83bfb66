package org.diskspanner.spanner.search;

import org.diskspanner.geometry.Disk;

/**
 * Some edges in a row, from a disk that searches.
 *
 * @param longest the walk covers only disks that are farther than this from its start. It is negative for a single edge that
 *     is known to come before all that it is asked about
 */
public record Walk(Disk end, double length, double longest) {}
