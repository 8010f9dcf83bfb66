/** The demo, and the embedded Neo4j that it shares with the benchmarks. None of this is in the jar. */
@NullMarked
package org.diskspanner.demo;

import org.jspecify.annotations.NullMarked;
