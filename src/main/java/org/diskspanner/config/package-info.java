/**
 * What users write: a layer's config, and the property values of a disk, with the messages for wrong ones. Uses
 * {@code geometry} and {@code work}.
 */
@NullMarked
package org.diskspanner.config;

import org.jspecify.annotations.NullMarked;
