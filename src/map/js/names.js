import {shiftsIntoView} from '#map/space.js';

/** @import {Disk} from '#map/features.js' */
/** @import {Viewport} from '#map/map-view.js' */
/** @import {Space} from '#map/space.js' */

const LONGEST_NAME = 30;

/**
 * Writes each name beside its centre, unless it would cover an earlier one.
 * @param {CanvasRenderingContext2D} context
 * @param {Space} space
 * @param {Viewport} view
 * @param {Disk[]} disks
 */
export function writeNames(context, space, view, disks) {
  const {left, top, scale} = view;
  Object.assign(context, {
    font: '12px system-ui, sans-serif',
    fillStyle: '#1d2733',
    strokeStyle: '#fffc',
    lineWidth: 3,
    lineJoin: 'round',
  });
  /** @type {{x: number, y: number, width: number}[]} */
  const written = [];
  for (const {center, name} of disks.filter((disk) => disk.name)) {
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
    const width = context.measureText(text).width + 8;
    const point = space.project(center);
    for (const shift of shiftsIntoView(space, view, point[0], point[0])) {
      const x = (point[0] + shift - left) * scale + 7;
      const y = (point[1] - top) * scale + 4;
      if (!written.some((other) => Math.abs(other.y - y) < 16 && x < other.x + other.width && other.x < x + width)) {
        written.push({x, y, width});
        context.strokeText(text, x, y);
        context.fillText(text, x, y);
      }
    }
  }
}
