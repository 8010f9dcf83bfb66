/**
 * Builds the spanner and the dynamic components that a config names, and gives all constructions one interface. This is
 * the only package that uses {@code paper}.
 */
@NullMarked
package org.diskspanner.layer.construction;

import org.jspecify.annotations.NullMarked;
