/**
 * What a layer keeps in the database, read and written: metadata, disks and relationships. Uses {@code neo4j.kernel}
 * and the packages that know no Neo4j.
 */
@NullMarked
package org.diskspanner.neo4j.store;

import org.jspecify.annotations.NullMarked;
