/**
 * Long work in transactions of the plugin's own: creating, altering, repairing and dropping a layer, and writing the
 * relationships of a background layer. Uses {@code neo4j.commit} and what that uses.
 */
@NullMarked
package org.diskspanner.neo4j.jobs;

import org.jspecify.annotations.NullMarked;
