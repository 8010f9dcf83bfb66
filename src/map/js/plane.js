import {figure} from '#map/format.js';

/** @import {Disk} from '#map/features.js' */
/** @import {Bounds, Point, Position, Shape, Space} from '#map/space.js' */

/**
 * The first two axes of a Cartesian space.
 * @implements {Space}
 */
export class Plane {
  isEarth = false;
  #origin;
  #size;
  #cubes;

  /**
   * Scales the plane so that a layer is about 1 wide, whatever its unit is and however far it lies from the origin.
   * @param {number[]} bbox around the layer's centres
   * @param {number} radius a large radius of the layer
   * @param {boolean} cubes
   */
  constructor([left, bottom, right, top], radius, cubes) {
    this.#origin = [left, bottom];
    this.#size = Math.max(right - left, top - bottom, radius, 1e-9 * Math.hypot(left, bottom)) || 1;
    this.#cubes = cubes;
  }

  /** @type {(position: Position) => Point} */
  project([x, y]) {
    return [(x - this.#origin[0]) / this.#size, (this.#origin[1] - y) / this.#size];
  }

  /** @type {(point: Point) => Position} */
  unproject([x, y]) {
    return [this.#origin[0] + x * this.#size, this.#origin[1] - y * this.#size];
  }

  /** @type {(view: Bounds) => [Position, Position]} */
  window(view) {
    const [left, bottom] = this.unproject([view.left, view.bottom]);
    const [right, top] = this.unproject([view.right, view.top]);
    // Far from the origin, the sides of a small view may round to one number, and a window may not be empty.
    const least = 2 * Number.EPSILON * Math.hypot(left, bottom);
    return [
      [left, bottom],
      [Math.max(right, left + least), Math.max(top, bottom + least)],
    ];
  }

  /** @type {(bbox: number[], margin: number) => Bounds} */
  bounds([west, south, east, north], margin) {
    const [left, top] = this.project([west - margin, north + margin]);
    const [right, bottom] = this.project([east + margin, south - margin]);
    return {left, top, right, bottom};
  }

  /** @type {(disk: Disk) => Shape} */
  shape(disk) {
    const center = this.project(disk.center);
    const radius = disk.radius / this.#size;
    if (!this.#cubes) {
      return {center, radius};
    }
    const corners = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ];
    const area = corners.map(([x, y]) => /** @type {Point} */ ([center[0] + x * radius, center[1] + y * radius]));
    return {center, radius, polygon: {area, rims: [area]}};
  }

  /** @type {(from: Position, to: Position) => Point[]} */
  line(from, to) {
    return [this.project(from), this.project(to)];
  }

  /** @type {(a: Position, b: Position) => number} */
  distance(a, b) {
    return (this.#cubes ? Math.max : Math.hypot)(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));
  }

  unitLength() {
    return this.#size;
  }

  /** @param {number} length */
  formatLength(length) {
    return figure(length);
  }
}
