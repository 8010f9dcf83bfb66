/** The benchmarks behind {@code docs/performance.md}. None of this is in the jar. */
package org.diskspanner.bench;
