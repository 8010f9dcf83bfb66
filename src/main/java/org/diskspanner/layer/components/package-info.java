/**
 * Components that are brought up to date when a query needs them. Start at {@code LazyComponents}. Uses
 * {@code layer.construction} and {@code query}.
 */
@NullMarked
package org.diskspanner.layer.components;

import org.jspecify.annotations.NullMarked;
