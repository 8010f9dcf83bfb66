/**
 * Connected components of any graph under updates, after Holm, de Lichtenberg and Thorup. Uses {@code work}, and
 * the rule for ids in {@code query}.
 */
@NullMarked
package org.diskspanner.connectivity;

import org.jspecify.annotations.NullMarked;
