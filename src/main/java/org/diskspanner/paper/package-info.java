/**
 * The two constructions of de Berg et al., arXiv:2604.25397, and their parts; see docs/paper.md. The default and the
 * greedy construction use nothing in here.
 */
@NullMarked
package org.diskspanner.paper;

import org.jspecify.annotations.NullMarked;
