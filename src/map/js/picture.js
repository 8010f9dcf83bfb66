import {hideStatements} from '#map/cypher-panel.js';
import {byId, input, offer, select} from '#map/dom.js';
import {readFeatures} from '#map/features.js';
import {count, figure} from '#map/format.js';
import {paint} from '#map/painter.js';
import * as statements from '#map/statements.js';

/** @import {Explorer} from '#map/explorer.js' */
/** @import {Disk, Features} from '#map/features.js' */
/** @import {Viewport} from '#map/map-view.js' */
/** @import {Point, Space} from '#map/space.js' */
/** @import {Layer} from '#map/statements.js' */

/** A click within this many pixels of a centre picks its disk, however small that is. */
const CLICK_PIXELS = 8;

/** `spanner.geojson` gives these names to values of its own. */
const RESERVED_PROPERTIES = ['kind', 'radius', 'componentId'];

/** The disks and relationships in view: fetches them, has them painted, and finds the one under a click. */
export class Picture {
  #explorer;
  /** What the user wants the disks named by, even if this database has no such property. */
  #nameProperty = 'name';
  /** @type {{space: Space, view: Viewport, features: Features, clusterIds: Map<string, number>} | null} */
  #shown = null;

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.#explorer = explorer;
    select('label').onchange = () => {
      this.#nameProperty = select('label').value;
      explorer.changeScope();
    };
  }

  /** @param {string[]} keys the database's property keys, which can name the disks */
  offerNames(keys) {
    const usable = keys.filter((key) => !RESERVED_PROPERTIES.includes(key));
    offer(select('label'), usable, usable.includes(this.#nameProperty) ? this.#nameProperty : '', 'No property');
  }

  clear() {
    this.#shown = null;
    byId('in-view').textContent = byId('clusters').textContent = '';
  }

  /**
   * @param {Layer} layer
   * @param {Space} space
   * @param {AbortSignal} signal
   */
  async load(layer, space, signal) {
    const {scope, nameProperty, selection} = this.#explorer;
    const view = this.#explorer.view.viewport();
    const place = {window: space.window(view), ...scope.filter};
    const maxDisks = Number(select('max-disks').value);

    // Most relationships of a sample would lead to disks that are not drawn, so a sample goes without them.
    let relationships = input('show-relationships').checked;
    if (relationships && (layer.disks ?? 0) > maxDisks) {
      const probe = statements.geojson(scope.layer, {...place, maxDisks: 1, maxRelationships: 0});
      relationships = readFeatures((await this.#explorer.read(probe, signal))[0].geojson).totalDisks <= maxDisks;
    }
    const config = {
      ...place,
      maxDisks,
      ...(relationships ? {} : {maxRelationships: 0}),
      ...(nameProperty ? {properties: [nameProperty]} : {}),
    };
    const [{geojson}] = await this.#explorer.read(statements.geojson(scope.layer, config), signal, 'Disks in view');
    const features = readFeatures(geojson, nameProperty);
    if (features.totalDisks > 0 && features.onEarth !== space.isEarth) {
      throw new Error('The disks of the layer are now in another space. Press “Whole layer” to see them.');
    }

    let clusterIds = new Map();
    let summary = 'Lets disks meet across a gap. A negative value demands an overlap.';
    if (scope.maxGap === 0) {
      hideStatements(['Clusters']);
    } else {
      const ids = [...features.disks, ...selection.disks].map((disk) => disk.id);
      const [{clusters, largest, shown}] = await this.#explorer.read(
        statements.clusters(scope, ids),
        signal,
        'Clusters',
      );
      clusterIds = new Map(shown);
      summary =
        `The colours show ${count(clusters, 'cluster')} at this range. ` +
        `The largest has ${count(largest ?? 0, 'disk')}.`;
    }

    this.#shown = {space, view, features, clusterIds};
    await this.paint(signal);
    byId('clusters').textContent = summary;
    byId('in-view').textContent = caption(features, relationships);
    byId('in-view').classList.toggle('sample', features.disks.length < features.totalDisks);
  }

  /**
   * Paints what was last fetched, and paints it again if the selection changes meanwhile.
   * @param {AbortSignal} signal
   */
  async paint(signal) {
    const shown = this.#shown;
    if (shown) {
      const selected = this.#explorer.selection.focus;
      /** @param {Disk} disk */
      const groupOf = (disk) => shown.clusterIds.get(disk.id) ?? disk.componentId;
      const focus = selected && groupOf(shown.features.disks.find(({id}) => id === selected.id) ?? selected);
      const canvas = await paint(shown.space, shown.view, {...shown.features, groupOf, focus}, signal);
      if (shown === this.#shown) {
        this.#explorer.view.show(canvas, shown.view);
        if (selected?.id !== this.#explorer.selection.focus?.id) {
          await this.paint(signal);
        }
      }
    }
  }

  /**
   * Returns the disk with the nearest centre among those at a point, or undefined if there is none.
   * @param {Point} point
   */
  diskAt(point) {
    if (!this.#shown) {
      return undefined;
    }
    const {space, features} = this.#shown;
    const position = space.unproject(point);
    const slack = (CLICK_PIXELS * space.unitLength(point)) / this.#explorer.view.viewport().scale;
    return features.disks
      .map((disk) => ({disk, distance: space.distance(position, disk.center)}))
      .filter(({disk, distance}) => distance <= Math.max(disk.radius, slack))
      .sort((a, b) => a.distance - b.distance)[0]?.disk;
  }
}

/**
 * @param {Features} features
 * @param {boolean} withRelationships
 */
function caption({disks, totalDisks, relationships, totalRelationships}, withRelationships) {
  if (disks.length < totalDisks) {
    const sample = `A sample of ${figure(disks.length)} of the ${count(totalDisks, 'disk')} in view.`;
    return `${sample} Zoom in to see them all, and their relationships.`;
  }
  const all = totalRelationships ?? relationships;
  const lines = `${relationships < all ? `${figure(relationships)} of ` : ''}${count(all, 'relationship')}`;
  return `${count(totalDisks, 'disk')} in view${withRelationships ? `, with ${lines}` : ''}`;
}
