/**
 * Connected components of any graph under updates, after Holm, de Lichtenberg and Thorup. Uses {@code work}.
 */
@NullMarked
package org.diskspanner.connectivity;

import org.jspecify.annotations.NullMarked;
