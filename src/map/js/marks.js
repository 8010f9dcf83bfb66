import * as L from 'leaflet';
import {element} from '#map/dom.js';
import {toLeaflet} from '#map/map-view.js';
import {shiftsIntoView} from '#map/space.js';

/** @import {Disk} from '#map/features.js' */
/** @import {MapView} from '#map/map-view.js' */
/** @import {Point, Space} from '#map/space.js' */

/** A set of lines, dots and labels over the picture, such as a route. `map.css` colours them by their class. */
export class Marks {
  #view;
  #pane;
  #group;
  /** @type {(space: Space) => void} */
  #draw = () => {};

  /**
   * @param {MapView} view
   * @param {string} pane the name of a new Leaflet pane, by which `map.css` stacks the sets
   */
  constructor(view, pane) {
    this.#view = view;
    this.#pane = pane;
    view.leaflet.createPane(pane);
    this.#group = L.layerGroup().addTo(view.leaflet);
    view.leaflet.on('moveend', () => this.replace(this.#draw));
  }

  /** @param {(space: Space) => void} draw adds the marks. It runs again whenever the map has moved. */
  replace(draw) {
    this.#draw = draw;
    this.#group.clearLayers();
    if (this.#view.space) {
      draw(this.#view.space);
    }
  }

  clear() {
    this.replace(() => {});
  }

  /**
   * @param {Point[]} points
   * @param {string} className
   * @param {L.PolylineOptions} style
   */
  line(points, className, style) {
    this.#add(points, (at) => L.polyline(at, {className: 'casing', weight: (style.weight ?? 0) + 2}));
    this.#add(points, (at) => L.polyline(at, {className, ...style}));
  }

  /**
   * @param {Point} point
   * @param {string} className
   * @param {number} radius in pixels
   */
  dot(point, className, radius) {
    this.#add([point], ([at]) => L.circleMarker(at, {className, radius, weight: 1.5, fillOpacity: 1}));
  }

  /**
   * @param {Point} point
   * @param {string} className
   * @param {string} text
   */
  label(point, className, text) {
    this.#add([point], ([at]) => {
      const icon = L.divIcon({html: element(`span.${className}`, text), className: '', iconSize: [0, 0]});
      return L.marker(at, {icon, keyboard: false});
    });
  }

  /**
   * @param {Space} space
   * @param {Disk} disk
   * @param {string} className
   */
  rim(space, disk, className) {
    const {center, radius, polygon} = space.shape(disk, this.#view.viewport().scale);
    const style = {className, weight: 2, fill: false};
    if (polygon) {
      polygon.rims.forEach((rim) => this.#add(rim, (at) => L.polyline(at, style)));
    } else {
      const sides = [0, -radius, radius].map((offset) => /** @type {Point} */ ([center[0] + offset, center[1]]));
      this.#add(sides, ([at]) => L.circle(at, {...style, radius}));
    }
  }

  /**
   * @param {Point[]} points
   * @param {(points: L.LatLng[]) => L.Layer} make
   */
  #add(points, make) {
    const xs = points.map(([x]) => x);
    const space = /** @type {Space} */ (this.#view.space);
    for (const shift of shiftsIntoView(space, this.#view.viewport(), Math.min(...xs), Math.max(...xs))) {
      const mark = make(points.map(([x, y]) => toLeaflet([x + shift, y])));
      L.Util.setOptions(mark, {pane: this.#pane, interactive: false});
      this.#group.addLayer(mark);
    }
  }
}

/**
 * Moves the map to one disk or to the line between two, with some of their surroundings.
 * @param {MapView} view
 * @param {Disk} from
 * @param {Disk} [to]
 */
export function zoomTo(view, from, to = from) {
  if (view.space) {
    const points = view.space.line(from.center, to.center);
    const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
    const length = Math.max(from.radius, to.radius, view.space.distance(from.center, to.center) / 3);
    const margin = Math.min(0.5, (3 * length) / view.space.unitLength(points[0])) || 50 / view.viewport().scale;
    view.fit({
      left: Math.min(...xs) - margin,
      top: Math.min(...ys) - margin,
      right: Math.max(...xs) + margin,
      bottom: Math.max(...ys) + margin,
    });
  }
}
