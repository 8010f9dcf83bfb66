/**
 * Connected components under updates: of any graph (Holm, de Lichtenberg and Thorup), and of disks without a spanner
 * (the proxy graph). Uses {@code cells}, {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.connectivity;

import org.jspecify.annotations.NullMarked;
