import {Earth} from '#map/earth.js';
import {readFeatures} from '#map/features.js';
import {Plane} from '#map/plane.js';
import * as statements from '#map/statements.js';

/** @import {Explorer} from '#map/explorer.js' */
/** @import {Layer} from '#map/statements.js' */

/**
 * Finds a layer's space, the bounds that show all its centres, and a length that is typical of it.
 * @param {Explorer} explorer
 * @param {Layer} layer
 * @param {AbortSignal} signal
 */
export async function readExtent(explorer, {layer, config}, signal) {
  const [{geojson}] = await explorer.read(statements.geojson(layer, {maxDisks: 500, maxRelationships: 0}), signal);
  const {onEarth, bbox, disks, totalDisks} = readFeatures(geojson);
  if (!bbox) {
    throw new Error(`The layer “${layer}” has no disks that you may read.`);
  }
  const radii = disks.map((disk) => disk.radius).sort((a, b) => a - b);
  // A few very large disks should not push the others into the middle of the view.
  const margin = radii[Math.floor(0.95 * radii.length)];
  const space = onEarth ? new Earth() : new Plane(bbox, margin, config.shape === 'cube');
  const spacing = space.distance([bbox[0], bbox[1]], [bbox[2], bbox[3]]) / Math.sqrt(totalDisks) || 1;
  return {space, bounds: space.bounds(bbox, margin || spacing), typicalLength: radii[radii.length >> 1] || spacing};
}
