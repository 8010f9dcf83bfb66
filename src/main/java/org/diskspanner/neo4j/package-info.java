/** The plugin's start and stop in a database. The packages below do the work; {@code docs/architecture.md} has a map. */
@NullMarked
package org.diskspanner.neo4j;

import org.jspecify.annotations.NullMarked;
