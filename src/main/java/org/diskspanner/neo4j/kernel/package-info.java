/**
 * All that the plugin needs of Neo4j's internal API, which changes between releases. Every call in here links on 5.26
 * and on 2026. Uses {@code work} only.
 */
@NullMarked
package org.diskspanner.neo4j.kernel;

import org.jspecify.annotations.NullMarked;
