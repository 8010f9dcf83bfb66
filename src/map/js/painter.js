/** @file Draws disks and relationships on a canvas. */
import {colourOf} from '#map/colours.js';
import {drawGrid} from '#map/grid.js';
import {writeNames} from '#map/names.js';
import {inSteps, runInSlices} from '#map/slices.js';
import {shiftsIntoView} from '#map/space.js';

/** @import {Disk} from '#map/features.js' */
/** @import {Viewport} from '#map/map-view.js' */
/** @import {Point, Position, Shape, Space} from '#map/space.js' */
/**
 * @typedef {object} Scene
 * @property {Disk[]} disks
 * @property {Position[][]} lines
 * @property {(disk: Disk) => number} groupOf the id of the component or cluster that gives a disk its colour
 * @property {number | undefined} focus if this is a group, all others are faded
 */
/**
 * @typedef {{disk: Disk, shape: Shape | null, line: string, area: string}} Item A disk with its colours. It has no
 *     shape if it fills the view.
 */

/** With more disks in view than this, no names are written and lines are as thin as they can be. */
const FEW_DISKS = 500;
const MOST_COVER = 4;

/**
 * @param {Space} space
 * @param {Viewport} view
 * @param {Scene} scene
 * @param {AbortSignal} signal
 */
export async function paint(space, view, scene, signal) {
  const canvas = document.createElement('canvas');
  canvas.width = Math.ceil(view.width * devicePixelRatio);
  canvas.height = Math.ceil(view.height * devicePixelRatio);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', {willReadFrequently: true}));
  context.scale(canvas.width / view.width, canvas.height / view.height);

  // Browsers put off drawing until a pixel is read, which would join the slices into one.
  await runInSlices(new Painter(context, space, view).draw(scene), () => context.getImageData(0, 0, 1, 1), signal);
  return canvas;
}

/**
 * Makes lines fainter as they fill the view.
 * @param {number} cover
 */
function opacityFor(cover) {
  return Math.max(0.1, 0.6 / (1 + 4 * Math.sqrt(cover)));
}

class Painter {
  #context;
  #space;
  #view;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Space} space
   * @param {Viewport} view
   */
  constructor(context, space, view) {
    this.#context = context;
    this.#space = space;
    this.#view = view;
  }

  /** @param {Scene} scene */
  *draw(scene) {
    const context = this.#context;
    /** @type {Item[]} */
    const items = [];
    yield* inSteps(
      scene.disks.toSorted((a, b) => b.radius - a.radius),
      (disk) => items.push(this.#item(disk, scene)),
    );

    yield* this.#drawAreas(items);
    drawGrid(context, this.#space, this.#view);
    // Lines of one device pixel are drawn many times as fast as wider ones.
    context.lineWidth = items.length > FEW_DISKS ? 1 / devicePixelRatio : 1;
    yield* this.#drawRims(items);
    yield* this.#drawRelationships(scene.lines);

    const spacing = Math.sqrt((this.#view.width * this.#view.height) / items.length);
    const radius = Math.min(3.2, 0.8 + spacing / 25) / this.#view.scale;
    context.globalAlpha = 1;
    yield* inSteps(items, ({disk, line}) => {
      context.fillStyle = line;
      this.#trace({center: this.#space.project(disk.center), radius});
      context.fill();
    });
    if (items.length <= FEW_DISKS) {
      writeNames(context, this.#space, this.#view, scene.disks);
    }
  }

  /** @type {(disk: Disk, scene: Scene) => Item} */
  #item(disk, {groupOf, focus}) {
    const group = groupOf(disk);
    const {strong, pale, faded} = colourOf(group);
    const inFocus = focus === undefined || focus === group;
    const shape = this.#fillsView(disk) ? null : this.#space.shape(disk, this.#view.scale);
    return {disk, shape, line: inFocus ? strong : faded, area: inFocus ? pale : faded};
  }

  /**
   * Tests whether a disk reaches past the whole view, by a bound on the distance from the view's middle to its corners.
   * @param {Disk} disk
   */
  #fillsView(disk) {
    const {left, top, right, bottom} = this.#view;
    const x = (left + right) / 2;
    const longestUnit = this.#space.unitLength([x, Math.max(top, Math.min(bottom, 0.5))]); // nearest the equator
    const reach = (longestUnit * Math.hypot(right - left, bottom - top)) / 2;
    return (
      disk.radius > reach &&
      disk.radius > reach + this.#space.distance(disk.center, this.#space.unproject([x, (top + bottom) / 2]))
    );
  }

  /**
   * Fills the disks opaquely and then makes the canvas translucent, so that overlaps do not darken a crowd.
   * @param {Item[]} items
   */
  *#drawAreas(items) {
    const context = this.#context;
    const {width, height} = this.#view;
    yield* inSteps(
      items.slice(
        Math.max(
          0,
          items.findLastIndex((item) => !item.shape),
        ),
      ),
      ({shape, area}) => {
        context.fillStyle = area;
        if (shape) {
          this.#trace(shape, shape.polygon && [shape.polygon.area]);
          context.fill();
        } else {
          context.fillRect(0, 0, width, height);
        }
      },
    );
    context.globalCompositeOperation = 'destination-in';
    context.fillStyle = 'rgb(0 0 0 / 0.35)';
    context.fillRect(0, 0, width, height);
    context.globalCompositeOperation = 'source-over';
  }

  /**
   * Starts a path of some lines, or else of a shape's circle.
   * @param {Shape} shape
   * @param {Point[][]} [lines]
   */
  #trace({center: [x, y], radius}, lines) {
    const context = this.#context;
    const {left, top, scale} = this.#view;
    context.beginPath();
    if (lines) {
      lines.forEach((points) => this.#addToPath(points));
      return;
    }
    for (const shift of shiftsIntoView(this.#space, this.#view, x - radius, x + radius)) {
      context.moveTo((x + shift + radius - left) * scale, (y - top) * scale);
      context.arc((x + shift - left) * scale, (y - top) * scale, radius * scale, 0, 2 * Math.PI);
    }
  }

  /**
   * Leaves the rims out if they would cover the view several times over, since none could be told from the others.
   * @param {Item[]} items
   */
  *#drawRims(items) {
    const context = this.#context;
    const cover = this.#cover(items.map(({shape}) => 2 * Math.PI * (shape?.radius ?? 0)));
    context.globalAlpha = opacityFor(cover);
    yield* inSteps(cover > MOST_COVER ? [] : items, ({shape, line}) => {
      if (shape) {
        context.strokeStyle = line;
        this.#trace(shape, shape.polygon?.rims);
        context.stroke();
      }
    });
  }

  /** @param {Position[][]} lines */
  *#drawRelationships(lines) {
    const context = this.#context;
    /** @type {Point[][]} */
    const paths = [];
    yield* inSteps(lines, (line) => line.slice(1).forEach((to, i) => paths.push(this.#space.line(line[i], to))));
    const lengths = paths.map((path) =>
      Math.hypot(path[0][0] - path[path.length - 1][0], path[0][1] - path[path.length - 1][1]),
    );
    context.globalAlpha = opacityFor(this.#cover(lengths));
    context.strokeStyle = '#1d2733';
    yield* inSteps(paths, (path) => {
      context.beginPath();
      this.#addToPath(path);
      context.stroke();
    });
  }

  /**
   * Estimates how many times some lines would cover the view, counting none as longer than the view is wide.
   * @param {number[]} lengths in map units
   */
  #cover(lengths) {
    const {width, height, scale} = this.#view;
    return (
      (lengths.reduce((sum, length) => sum + Math.min(length * scale, width), 0) * this.#context.lineWidth) /
      (width * height)
    );
  }

  /** @param {Point[]} points */
  #addToPath(points) {
    const {left, top, scale} = this.#view;
    const xs = points.map(([x]) => x);
    for (const shift of shiftsIntoView(this.#space, this.#view, Math.min(...xs), Math.max(...xs))) {
      points.forEach(([x, y], i) =>
        this.#context[i ? 'lineTo' : 'moveTo']((x + shift - left) * scale, (y - top) * scale),
      );
    }
  }
}
