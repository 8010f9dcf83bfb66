/**
 * @file What the page needs to know of a layer's space, which is the Earth or a plane.
 *
 * A position is in the layer's own coordinates. A point is in map coordinates, where y runs down and the Earth, or the
 * layer in a plane, is about 1 wide.
 */

/** @import {Disk} from '#map/features.js' */
/** @typedef {[number, number]} Position */
/** @typedef {[number, number]} Point */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Bounds A rectangle in map coordinates. */
/** @typedef {{area: Point[], rims: Point[][]}} Polygon What to fill, and the lines to draw around it. */
/** @typedef {{center: Point, radius: number, polygon?: Polygon}} Shape A circle, unless it has a polygon. */
/**
 * @typedef {object} Space
 * @property {boolean} isEarth if so, the map repeats itself to the left and the right
 * @property {(position: Position) => Point} project
 * @property {(point: Point) => Position} unproject
 * @property {(view: Bounds) => [Position, Position]} window the key `window` of `spanner.geojson` for a view
 * @property {(bbox: number[], margin: number) => Bounds} bounds around a GeoJSON bbox, with a margin that is a length
 * @property {(disk: Disk, scale: number) => Shape} shape true to about a pixel, at `scale` pixels to a map unit
 * @property {(from: Position, to: Position) => Point[]} line the shortest way between two positions
 * @property {(a: Position, b: Position) => number} distance in the measure by which a disk holds its radius
 * @property {(point: Point) => number} unitLength the length that one map unit stands for at a point
 * @property {(length: number) => string} formatLength
 */

/**
 * Returns the shifts along x that bring a range of x into a view. On the Earth there is one for each copy of the map.
 * @param {Space} space
 * @param {Bounds} view
 * @param {number} left
 * @param {number} right
 */
export function shiftsIntoView(space, view, left, right) {
  if (!space.isEarth) {
    return [0];
  }
  const shifts = [];
  for (let shift = Math.ceil(view.left - right); left + shift <= view.right; shift++) {
    shifts.push(shift);
  }
  return shifts;
}

/**
 * Returns the largest of 1, 2 and 5 times a power of ten that is at most a positive number.
 * @param {number} most
 */
export function roundDown(most) {
  const exponent = Math.floor(Math.log10(most));
  return [5, 2, 1, 0.5].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round <= most) ?? most;
}
