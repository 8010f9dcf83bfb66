/**
 * What the parts of a layer's memory share: the changes of nodes and of disks, and the slots that number the disks. The
 * parts are in the packages below, none of which knows Neo4j.
 */
@NullMarked
package org.diskspanner.layer;

import org.jspecify.annotations.NullMarked;
