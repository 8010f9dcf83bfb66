import assert from 'node:assert/strict';
import {test} from 'node:test';
import {Earth} from '#map/earth.js';
import {Plane} from '#map/plane.js';
import {roundDown, shiftsIntoView} from '#map/space.js';

/** @import {Point, Position} from '#map/space.js' */

const earth = new Earth();

/** @type {(center: Position, radius: number) => import('#map/features.js').Disk} */
const disk = (center, radius) => ({id: '', center, radius, componentId: 0, name: ''});

/** @type {(actual: number, expected: number, tolerance: number) => void} */
const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);

/** @param {number} seed */
function randomNumbers(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** @type {(polygon: Point[], point: Point) => boolean} */
const contains = (polygon, [x, y]) =>
  polygon.filter(([ax, ay], i) => {
    const [bx, by] = polygon[(i + 1) % polygon.length];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  }).length %
    2 ===
  1;

test('a shape on the Earth covers the places within its radius, also around a pole and across the date line', () => {
  const random = randomNumbers(1);
  const scale = 4000;
  for (let round = 0; round < 400; round++) {
    const latitude = [90, -90, 0][round % 20] ?? 180 * random() - 90;
    const drawn = disk([round % 3 ? 360 * random() - 180 : 180, latitude], 2.2e7 * random() ** 3);
    const {center, radius, polygon} = earth.shape(drawn, scale);
    for (let probe = 0; probe < 200; probe++) {
      const spread = probe % 2 ? 360 : drawn.radius / 20_000;
      /** @type {Position} */
      const place = [
        drawn.center[0] + spread * (random() - 0.5),
        Math.max(-85, Math.min(85, latitude + spread * (random() - 0.5))),
      ];
      const [x, y] = earth.project(place);
      const outside = earth.distance(place, drawn.center) - drawn.radius;
      const covered = [-2, -1, 0, 1, 2].some((shift) =>
        polygon ? contains(polygon.area, [x + shift, y]) : Math.hypot(x + shift - center[0], y - center[1]) < radius,
      );
      if (Math.abs(outside) > (2 * earth.unitLength([x, y])) / scale) {
        assert.equal(covered, outside < 0, JSON.stringify({drawn, place}));
      }
    }
  }
});

test('a line on the Earth is a great circle, and is not torn by the date line', () => {
  const random = randomNumbers(2);
  for (let round = 0; round < 200; round++) {
    const [from, to] = [0, 1].map(() => /** @type {Position} */ ([360 * random() - 180, 140 * random() - 70]));
    const places = earth.line(from, to).map((point) => earth.unproject(point));
    const length = places.slice(1).reduce((sum, place, i) => sum + earth.distance(places[i], place), 0);
    near(length, earth.distance(from, to), 1);
    assert.ok(places.every(([longitude]) => Math.abs(longitude - from[0]) <= 180));
  }
});

test("a degree of the equator is as long as in Neo4j's point.distance", () => {
  near(earth.distance([179.5, 0], [-179.5, 0]), 111319.543, 0.001);
});

test('a window is wrapped at the date line, and reaches a pole that is in view', () => {
  const [[west], [east]] = earth.window({left: 2.75, top: 0.4, right: 3.25, bottom: 0.6});
  assert.deepEqual([west, east], [90, -90]);
  assert.deepEqual(earth.window({left: -1, top: -2, right: 1, bottom: 3}), [
    [-180, -90],
    [180, 90],
  ]);
  assert.deepEqual(
    earth.window({left: 0, top: -9, right: 0.5, bottom: -8}).map(([, latitude]) => latitude),
    [89.99, 90],
  );
  assert.deepEqual(shiftsIntoView(earth, {left: 0.9, top: 0, right: 2.1, bottom: 1}, 0.01, 0.02), [1, 2]);
});

test('a plane shows a layer of any size, wherever it lies, in a window that is not empty', () => {
  for (const [origin, size] of [
    [0, 1e-100],
    [5e6, 10],
    [-1e150, 1e149],
    [1e15, 0],
    [0, 0],
  ]) {
    const bbox = [origin, origin, origin + size, origin + size];
    const plane = new Plane(bbox, 0, false);
    const {left, top, right, bottom} = plane.bounds(bbox, 0);
    near(right - left, size ? 1 : 0, 1e-9);
    near(bottom - top, size ? 1 : 0, 1e-9);
    const [low, high] = plane.window({left: 0, top: 0, right: 1e-12, bottom: 1e-12});
    assert.ok(low[0] < high[0] && low[1] < high[1]);
  }
});

test('the scale bar has a round length', () => {
  assert.deepEqual([1, 1.99, 2, 499, 999.9999999999999, 0.07, 3e-20].map(roundDown), [1, 1, 2, 200, 500, 0.05, 2e-20]);
});
