/** @file Reads the result of `spanner.geojson`. */

/** @import {Position} from '#map/space.js' */
/**
 * @typedef {object} Disk
 * @property {string} id its node's element id
 * @property {Position} center
 * @property {number} radius
 * @property {number} componentId
 * @property {string} name the value of the property that names disks, or empty
 */
/**
 * @typedef {object} Features
 * @property {boolean} onEarth
 * @property {Disk[]} disks
 * @property {Position[][]} lines the relationships, in two pieces where the date line cuts one
 * @property {number} relationships how many relationships the lines stand for
 * @property {number} totalDisks how many disks the window holds, which is more than `disks` has if that is a sample
 * @property {number | null} totalRelationships
 * @property {[number, number, number, number] | undefined} bbox
 */

/**
 * @param {string} text
 * @param {string} [nameProperty]
 * @returns {Features}
 */
export function readFeatures(text, nameProperty) {
  const {space, features, totalDisks, totalRelationships, bbox} = JSON.parse(text);
  /** @type {Features} */
  const read = {
    onEarth: space === 'earth',
    disks: [],
    lines: [],
    relationships: 0,
    totalDisks,
    totalRelationships,
    bbox,
  };
  for (const {id, geometry, properties} of features) {
    if (properties.kind === 'disk') {
      const {radius, componentId} = properties;
      const name = nameProperty === undefined ? '' : String(properties[nameProperty] ?? '');
      read.disks.push({id, center: geometry.coordinates, radius, componentId, name});
    } else {
      read.lines.push(...(geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates));
      read.relationships++;
    }
  }
  return read;
}

/**
 * @param {string} text
 * @param {string} [nameProperty]
 */
export function disksById(text, nameProperty) {
  return new Map(readFeatures(text, nameProperty).disks.map((disk) => [disk.id, disk]));
}
