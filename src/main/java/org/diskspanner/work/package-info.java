/**
 * What every layer of the plugin shares: progress, cancellation, heap accounting and the error for bad input. Uses no
 * other package.
 */
@NullMarked
package org.diskspanner.work;

import org.jspecify.annotations.NullMarked;
