import {colourOf} from '#map/colours.js';
import {hideStatements} from '#map/cypher-panel.js';
import {byId, element, linkButton} from '#map/dom.js';
import {disksById, readFeatures} from '#map/features.js';
import {count} from '#map/format.js';
import {Marks, zoomTo} from '#map/marks.js';
import * as statements from '#map/statements.js';
import {Task} from '#map/task.js';
import {readable} from '#map/values.js';

/** @import {Content} from '#map/dom.js' */
/** @import {Explorer} from '#map/explorer.js' */
/** @import {Disk} from '#map/features.js' */
/** @import {Space} from '#map/space.js' */
/** @import {DiskDetails, RouteRow} from '#map/statements.js' */
/** @typedef {{from: Disk, to: Disk, gap?: number}} Hop It has a `gap` if it is what parts the selected disks. */

const LETTERS = 'AB';

/** The one or two disks that the user has clicked, and the route or the gap between them. */
export class Selection {
  /** @type {Disk[]} */
  disks = [];
  #explorer;
  #marks;

  task = new Task(
    (signal) => this.#load(signal),
    (error) => this.#show([element('p.problem', error.message)], []),
  );

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.#explorer = explorer;
    this.#marks = new Marks(explorer.view, 'selection');
  }

  /** The disk whose component stands out from the others, which is so while it alone is selected. */
  get focus() {
    return this.disks.length === 1 ? this.disks[0] : undefined;
  }

  /**
   * Adds a second disk, or starts anew with this one. A click beside all disks clears the selection.
   * @param {Disk | undefined} disk
   */
  pick(disk) {
    if (disk) {
      this.disks = this.disks.length === 1 && this.disks[0].id !== disk.id ? [this.disks[0], disk] : [disk];
      this.#show([element('p.hint', 'Loading…')], []);
      this.task.start();
    } else {
      this.disks = [];
      this.task.stop();
      this.#show([element('p.hint', 'Click a disk for its properties, and a second one for the route.')], []);
    }
    hideStatements(['Disk', 'Route', 'Gap']);
  }

  /** @param {AbortSignal} signal */
  async #load(signal) {
    const {
      scope,
      view: {space},
    } = this.#explorer;
    if (this.disks.length === 0 || !space) {
      return;
    }
    const answers = await Promise.all(
      this.disks.map(({id}) => this.#explorer.read(statements.disk(scope, id), signal, 'Disk')),
    );
    const details = answers.flat();
    const gone =
      details.length < this.disks.length ? [element('p.problem', 'A selected disk has left the layer.')] : [];
    this.disks = details.flatMap(({geojson}) => readFeatures(geojson).disks);
    if (gone.length > 0) {
      this.#explorer.repaint.start();
    }
    const cards = this.disks.flatMap((disk, i) => this.#card(space, LETTERS[i], disk, details[i]));
    if (this.disks.length === 2) {
      const {summary, hops} = await this.#findRoute(space, signal);
      this.#show([...summary, ...cards], hops);
    } else {
      hideStatements(['Route', 'Gap']);
      this.#show([...gone, ...cards, element('p.hint', 'Click another disk for the route to it.')], []);
    }
  }

  /**
   * @param {Space} space
   * @param {AbortSignal} signal
   * @returns {Promise<{summary: Content[], hops: Hop[]}>}
   */
  async #findRoute(space, signal) {
    const {scope, gap, view} = this.#explorer;
    const [a, b] = this.disks.map(({id}) => id);
    const [route] = await this.#explorer.read(statements.route(scope, a, b), signal, 'Route');
    if (route) {
      hideStatements(['Gap']);
      const length = element(
        'b',
        `${count(route.stops.length - 1, 'hop')}, length ${space.formatLength(route.distance)}`,
      );
      return {summary: [element('p', 'Shortest route: ', length)], hops: hopsOf(route, -1)};
    }
    const [closest] = await this.#explorer.read(statements.routeByGap(scope, a, b), signal, 'Gap');
    if (!closest) {
      return {
        summary: [element('p', 'There is no route at any range, because their partitions or times keep them apart.')],
        hops: [],
      };
    }
    const hops = hopsOf(closest, closest.gaps.indexOf(closest.gap));
    const widest = hops.find((hop) => hop.gap !== undefined);
    const actions = element(
      'li',
      linkButton('Go to the gap', () => widest && zoomTo(view, widest.from, widest.to)),
      linkButton('Try it as maxGap', () => gap.set(closest.gap)),
    );
    const width = element('b', `gap of ${space.formatLength(closest.gap)}`);
    return {
      summary: [
        element('p', 'There is no route. A ', width, ' parts them. The thin line is the route at that range.'),
        element('ol', actions),
      ],
      hops,
    };
  }

  /**
   * @param {Space} space
   * @param {string} letter
   * @param {Disk} disk
   * @param {DiskDetails} details
   */
  #card(space, letter, disk, {labels, properties, size}) {
    const swatch = element('span.swatch');
    swatch.style.background = colourOf(disk.componentId).strong;
    swatch.hidden = this.#explorer.scope.maxGap !== 0;
    const rows = Object.keys(properties)
      .sort()
      .map((key) => {
        const text = readable(properties[key]);
        const pick = this.#explorer.filters.pickerOf(key, properties[key]);
        return element('tr', element('th', key), element('td', element('div', pick ? linkButton(text, pick) : text)));
      });
    return [
      element('h3', element('span.badge', letter), `${labels.join(', ')}, radius ${space.formatLength(disk.radius)}`),
      element('p', swatch, `Component ${disk.componentId}, with ${count(size, 'disk')}`),
      element('table', ...rows),
    ];
  }

  /**
   * @param {Content[]} content
   * @param {Hop[]} hops
   */
  #show(content, hops) {
    byId('selection').replaceChildren(...content);
    byId('deselect').hidden = this.disks.length === 0;
    const widest = hops.find((hop) => hop.gap !== undefined);
    const marks = this.#marks;
    marks.replace((space) => {
      this.disks.forEach((disk) => marks.rim(space, disk, 'selected'));
      for (const {from, to} of hops.filter((hop) => hop !== widest)) {
        marks.line(space.line(from.center, to.center), 'route', {weight: widest ? 1 : 3});
      }
      if (widest) {
        const points = space.line(widest.from.center, widest.to.center);
        const lowest = points.reduce((a, b) => (a[1] > b[1] ? a : b));
        marks.line(points, 'gap', {weight: 4, dashArray: '1 7'});
        marks.label(lowest, 'tag', `gap ${space.formatLength(Number(widest.gap))}`);
      }
      const stops = widest ? [widest.from, widest.to] : hops.map((hop) => hop.to);
      [...stops, ...this.disks].forEach((disk) => marks.dot(space.project(disk.center), 'stop', 3));
      this.disks.forEach((disk, i) => marks.label(space.project(disk.center), 'badge', LETTERS[i]));
    });
  }
}

/**
 * Leaves out the hops of a disk that was deleted while the statement ran.
 * @param {RouteRow} route
 * @param {number} parting the index of the hop that parts its ends, or -1
 * @returns {Hop[]}
 */
function hopsOf({stops, gap, geojson}, parting) {
  const disks = disksById(geojson);
  return stops.slice(1).flatMap((id, i) => {
    const [from, to] = [disks.get(stops[i]), disks.get(id)];
    return from && to ? [{from, to, gap: i === parting ? gap : undefined}] : [];
  });
}
