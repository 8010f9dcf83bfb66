/**
 * The paper's connectivity structure: components of disks with no spanner, at a cost linear in Ψ for a large disk.
 * {@link org.diskspanner.connectivity.proxy.ProxyGraph} is the pipeline, and each of its parts has a class. Uses
 * {@code connectivity}, {@code cells}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.connectivity.proxy;

import org.jspecify.annotations.NullMarked;
