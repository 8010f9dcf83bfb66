import * as L from 'leaflet';
import {byId} from '#map/dom.js';
import {roundDown} from '#map/space.js';

/** @import {Bounds, Point, Space} from '#map/space.js' */
/** @typedef {Bounds & {width: number, height: number, scale: number}} Viewport `scale` is pixels to a map unit. */

/** The pixels to a map unit at zoom 0, which is the size of a tile. */
const TILE_SIZE = 256;
const LONGEST_SCALE_BAR = 180;

/**
 * Leaflet's coordinates for a point. They are map coordinates in every space, and not degrees.
 * @param {Point} point
 */
export function toLeaflet([x, y]) {
  return L.latLng(y, x);
}

/** @param {Bounds} bounds */
function toLeafletBounds({left, top, right, bottom}) {
  return L.latLngBounds(toLeaflet([left, top]), toLeaflet([right, bottom]));
}

/** The Leaflet map, which pans and zooms the last picture until the next one is ready. */
export class MapView {
  /** @readonly */
  leaflet = L.map(byId('map'), {
    crs: L.Util.extend({}, L.CRS.Simple, {transformation: new L.Transformation(TILE_SIZE, 0, TILE_SIZE, 0)}),
    center: [0.5, 0.5],
    zoom: 1,
    zoomSnap: 0,
    wheelPxPerZoomLevel: 80,
    zoomControl: false,
    attributionControl: false,
    doubleClickZoom: false,
    trackResize: false,
  });

  /** @type {Space | null} */
  #space = null;
  /** @type {L.Layer | null} */
  #picture = null;

  constructor() {
    L.control.zoom({position: 'topright'}).addTo(this.leaflet);
    this.leaflet.on('move', () => this.#showScale());
    new ResizeObserver(() => this.leaflet.invalidateSize()).observe(byId('map'));
  }

  /** The space of the layer, or null while none is shown. */
  get space() {
    return this.#space;
  }

  /** @param {Space | null} space */
  set space(space) {
    this.#space = space;
    this.#picture?.remove();
    Object.assign(this.leaflet.options, space?.isEarth ? {minZoom: 0, maxZoom: 26} : {minZoom: -8, maxZoom: 36});
    this.#showScale();
  }

  /** @returns {Viewport} */
  viewport() {
    const scale = TILE_SIZE * 2 ** this.leaflet.getZoom();
    const {x, y} = this.leaflet.getPixelBounds().getTopLeft();
    const size = this.leaflet.getSize();
    const [width, height] = [Math.max(1, size.x), Math.max(1, size.y)];
    return {
      left: x / scale,
      top: y / scale,
      right: (x + width) / scale,
      bottom: (y + height) / scale,
      width,
      height,
      scale,
    };
  }

  /** @param {Bounds} bounds */
  fit(bounds) {
    this.leaflet.invalidateSize();
    this.leaflet.fitBounds(toLeafletBounds(bounds), {padding: [24, 24], animate: false});
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Bounds} bounds
   */
  show(canvas, bounds) {
    this.#picture?.remove();
    // Despite its name, this overlay places any element.
    const overlay = /** @type {SVGElement} */ (/** @type {Element} */ (canvas));
    this.#picture = L.svgOverlay(overlay, toLeafletBounds(bounds)).addTo(this.leaflet);
  }

  /** On the Earth, the bar holds for the middle of the view. */
  #showScale() {
    const bar = byId('scale');
    bar.textContent = '';
    if (this.#space) {
      const {left, top, bottom, scale} = this.viewport();
      const pixelLength = this.#space.unitLength([left, (top + bottom) / 2]) / scale;
      const length = roundDown(LONGEST_SCALE_BAR * pixelLength);
      bar.style.width = `${length / pixelLength}px`;
      bar.textContent = this.#space.formatLength(length);
    }
  }
}
