/** @file Lines of round coordinates, by which to find one's way on a map without tiles. */
import {roundDown} from '#map/space.js';

/** @import {Viewport} from '#map/map-view.js' */
/** @import {Space} from '#map/space.js' */

/** The most pixels between two lines. */
const SPACING = 320;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Space} space
 * @param {Viewport} view
 */
export function drawGrid(context, space, view) {
  const [west, south] = space.unproject([view.left, view.bottom]);
  const [east, north] = space.unproject([view.right, view.top]);
  const most = ((east - west) * SPACING) / view.width;
  if (!(most > 0)) {
    return;
  }
  const step = space.isEarth && most >= 30 ? 30 : roundDown(most);
  context.fillStyle = '#1d273312';
  const labels = [];
  for (const x of multiples(step, west, east)) {
    const at = Math.round((space.project([x, 0])[0] - view.left) * view.scale);
    context.fillRect(at, 0, 1, view.height);
    labels.push({
      text: space.isEarth ? degrees(x - 360 * Math.round(x / 360), 'WE') : round(x),
      x: at + 4,
      y: view.height - 6,
    });
  }
  for (const y of multiples(step, south, north)) {
    const at = Math.round((space.project([0, y])[1] - view.top) * view.scale);
    context.fillRect(0, at, view.width, 1);
    if (at > 60 && at < view.height - 20) {
      labels.push({text: space.isEarth ? degrees(y, 'SN') : round(y), x: 5, y: at - 4});
    }
  }
  context.font = '11px system-ui, sans-serif';
  context.fillStyle = '#5c6878';
  labels.forEach(({text, x, y}) => context.fillText(text, x, y));
}

/** @type {(step: number, low: number, high: number) => number[]} */
function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step) - first + 1}, (_, i) => (first + i) * step);
}

/**
 * Writes a multiple of the step without the error that multiplying has left.
 * @param {number} value
 */
function round(value) {
  return String(Number(value.toPrecision(12)));
}

/**
 * @param {number} value
 * @param {string} directions the letters for negative and for positive values
 */
function degrees(value, directions) {
  const size = Number(Math.abs(value).toFixed(9));
  return `${size}°${size % 180 === 0 ? '' : directions[Number(value > 0)]}`;
}
