import * as L from 'leaflet';
import {byId, input} from '#map/dom.js';

/** Few tile servers go further. Beyond this zoom, tiles are enlarged. */
const LAST_TILE_ZOOM = 19;

class RepeatingTiles extends L.TileLayer {
  #template;

  /** @param {string} template */
  constructor(template) {
    super(template, {maxNativeZoom: LAST_TILE_ZOOM, maxZoom: Infinity, bounds: L.latLngBounds([0, -1e6], [1, 1e6])});
    this.#template = template;
  }

  /** @param {L.Coords} tile */
  getTileUrl({x, y, z}) {
    const column = x - 2 ** z * Math.floor(x / 2 ** z);
    return this.#template.replaceAll('{z}', `${z}`).replaceAll('{x}', `${column}`).replaceAll('{y}', `${y}`);
  }
}

/** A background from the tile server whose address the user has typed. There is none by default. */
export class Tiles {
  #map;
  #onEarth = false;
  /** @type {L.Layer | null} */
  #layer = null;

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    input('tiles').onchange = () => this.#update();
    input('tile-credit').onchange = () => this.#update();
  }

  /** @param {boolean} onEarth */
  offer(onEarth) {
    this.#onEarth = onEarth;
    byId('tile-fields').hidden = !onEarth;
    this.#update();
  }

  #update() {
    const template = this.#onEarth ? input('tiles').value.trim() : '';
    const valid = /^https?:\/\//i.test(template) && ['{z}', '{x}', '{y}'].every((part) => template.includes(part));
    const message = byId('tile-message');
    message.textContent =
      valid || !template ? '' : 'The address must start with http:// or https://, and contain {z}, {x} and {y}.';
    byId('credit').textContent = valid ? input('tile-credit').value : '';
    this.#layer?.remove();
    this.#layer = valid ? new RepeatingTiles(template).addTo(this.#map) : null;
    this.#layer?.on('loading', () => (message.textContent = ''));
    this.#layer?.on('tileerror', () => (message.textContent = 'The tile server has not sent every tile of this view.'));
  }
}
