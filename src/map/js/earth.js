import {figure} from '#map/format.js';

/** @import {Disk} from '#map/features.js' */
/** @import {Bounds, Point, Polygon, Position, Shape, Space} from '#map/space.js' */

/** In metres, as in Neo4j's `point.distance`. */
const RADIUS = 6378140;
const DEGREE = Math.PI / 180;

/** The projection cannot show a pole, so whatever lies beyond this latitude is drawn at it. */
const LAST_LATITUDE = 89.99;

/** Map tiles end at this latitude. */
const LAST_TILE_LATITUDE = 85.05;

/** @type {(value: number, limit: number) => number} */
const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));

/** @type {(longitude: number) => number} */
const wrap = (longitude) => longitude - 360 * Math.round(longitude / 360);

/** @type {(degrees: number) => number} */
const haversine = (degrees) => Math.sin((degrees * DEGREE) / 2) ** 2;

/** @type {(degrees: number) => number} */
const cos = (degrees) => Math.cos(degrees * DEGREE);

/** @type {(value: number) => number} */
const degreesOfHaversine = (value) => (2 * Math.asin(Math.sqrt(Math.max(0, Math.min(1, value))))) / DEGREE;

/** @type {(position: Position) => number[]} */
const unitVector = ([longitude, latitude]) => [
  cos(latitude) * cos(longitude),
  cos(latitude) * cos(90 - longitude),
  cos(90 - latitude),
];

/**
 * The Earth in the Web Mercator projection, which tile servers use. It keeps small disks round. Longitudes are not
 * wrapped, so a shape that crosses the date line stays in one piece.
 * @implements {Space}
 */
export class Earth {
  isEarth = true;

  /** @type {(position: Position) => Point} */
  project([longitude, latitude]) {
    return [0.5 + longitude / 360, 0.5 - Math.asinh(Math.tan(clamp(latitude, LAST_LATITUDE) * DEGREE)) / (2 * Math.PI)];
  }

  /** @type {(point: Point) => Position} */
  unproject([x, y]) {
    return [360 * (x - 0.5), Math.atan(Math.sinh(2 * Math.PI * (0.5 - y))) / DEGREE];
  }

  /** @type {(view: Bounds) => [Position, Position]} */
  window(view) {
    const [west, south] = this.unproject([view.left, view.bottom]);
    const [east, north] = this.unproject([view.right, view.top]);
    const allRound = east - west >= 360;
    return [
      [allRound ? -180 : wrap(west), south <= -LAST_LATITUDE ? -90 : Math.min(south, LAST_LATITUDE)],
      [allRound ? 180 : -wrap(-east), north >= LAST_LATITUDE ? 90 : Math.max(north, -LAST_LATITUDE)],
    ];
  }

  /**
   * Leaves out the polar caps, which would fill most of the map, unless all of the box is in one of them.
   * @type {(bbox: number[], margin: number) => Bounds}
   */
  bounds([west, south, east, north], margin) {
    const limit = south > LAST_TILE_LATITUDE || north < -LAST_TILE_LATITUDE ? 90 : LAST_TILE_LATITUDE;
    const degrees = margin / RADIUS / DEGREE;
    const span = east - west + (west > east ? 360 : 0);
    const sideways = Math.min(degrees / cos((south + north) / 2), (360 - span) / 2);
    const [left, top] = this.project([west - sideways, clamp(north + degrees, limit)]);
    const [right, bottom] = this.project([west + span + sideways, clamp(south - degrees, limit)]);
    return {left, top, right, bottom};
  }

  /** @type {(disk: Disk, scale: number) => Shape} */
  shape(disk, scale) {
    const center = this.project(disk.center);
    const angle = Math.min(Math.PI, disk.radius / RADIUS);
    const latitude = clamp(disk.center[1], LAST_LATITUDE);
    const radius = angle / (2 * Math.PI * cos(latitude));
    // The projection's scale varies across the disk by about this fraction.
    const distortion = angle * (Math.abs(Math.tan(latitude * DEGREE)) + angle);
    if (distortion * radius * scale < 1 && distortion < 0.5) {
      return {center, radius};
    }
    const steps = Math.ceil(Math.min(1000, 16 + 2 * Math.sqrt(Math.min(radius, 1) * scale)));
    return {center, radius, polygon: this.#polygon(disk.center, angle / DEGREE, steps)};
  }

  /**
   * Finds how far east and west a disk reaches on some parallels. A disk around a pole also covers the polar cap.
   * @param {Position} center
   * @param {number} angle the radius in degrees
   * @param {number} steps
   * @returns {Polygon}
   */
  #polygon([longitude, latitude], angle, steps) {
    const hasSouthPole = latitude - angle < -90;
    const hasNorthPole = latitude + angle > 90;
    const lowest = hasSouthPole ? angle - latitude - 180 : latitude - angle;
    const highest = hasNorthPole ? 180 - latitude - angle : latitude + angle;
    const parallels = [[lowest, hasSouthPole ? 180 : 0]];
    for (let step = 1; step < steps; step++) {
      const at = lowest + (highest - lowest) * haversine((180 * step) / steps);
      parallels.push([
        at,
        degreesOfHaversine((haversine(angle) - haversine(at - latitude)) / (cos(latitude) * cos(at))),
      ]);
    }
    parallels.push([highest, hasNorthPole ? 180 : 0]);

    /** @type {(side: number, rows: number[][]) => Point[]} */
    const points = (side, rows) => rows.map(([at, halfWidth]) => this.project([longitude + side * halfWidth, at]));
    const withCaps = [...(hasSouthPole ? [[-90, 180]] : []), ...parallels, ...(hasNorthPole ? [[90, 180]] : [])];
    return {
      area: [...points(1, withCaps), ...points(-1, withCaps).reverse()],
      rims: [points(1, parallels), points(-1, parallels)],
    };
  }

  /**
   * Follows the great circle, in pieces of about a degree.
   * @type {(from: Position, to: Position) => Point[]}
   */
  line(from, to) {
    const east = wrap(to[0] - from[0]);
    const middle = from[0] + east / 2;
    const pieces = Math.ceil(Math.max(Math.abs(east), Math.abs(to[1] - from[1])));
    const points = [this.project(from)];
    for (let piece = 1; piece < pieces; piece++) {
      const end = unitVector(to);
      const [x, y, z] = unitVector(from).map((start, axis) => start * (pieces - piece) + end[axis] * piece);
      points.push(
        this.project([middle + wrap(Math.atan2(y, x) / DEGREE - middle), Math.atan2(z, Math.hypot(x, y)) / DEGREE]),
      );
    }
    points.push(this.project([from[0] + east, to[1]]));
    return points;
  }

  /** @type {(a: Position, b: Position) => number} */
  distance(a, b) {
    return (
      RADIUS * DEGREE * degreesOfHaversine(haversine(a[1] - b[1]) + cos(a[1]) * cos(b[1]) * haversine(a[0] - b[0]))
    );
  }

  /** @param {Point} point */
  unitLength(point) {
    return 2 * Math.PI * RADIUS * cos(clamp(this.unproject(point)[1], LAST_LATITUDE));
  }

  /** @param {number} metres */
  formatLength(metres) {
    return Math.abs(metres) < 1000 ? `${figure(metres)} m` : `${figure(metres / 1000)} km`;
  }
}
