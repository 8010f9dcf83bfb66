/** @file The critical disks and the cheapest bridges, each as marks on the map and as a short list. */
import {hideStatements} from '#map/cypher-panel.js';
import {byId, element, input, linkButton} from '#map/dom.js';
import {disksById} from '#map/features.js';
import {count, figure} from '#map/format.js';
import {Marks, zoomTo} from '#map/marks.js';
import * as statements from '#map/statements.js';
import {Task} from '#map/task.js';

/** @import {Title} from '#map/cypher-panel.js' */
/** @import {Explorer} from '#map/explorer.js' */
/** @import {Space} from '#map/space.js' */
/** @typedef {{summary: string, rows: HTMLElement[][], total: number}} Findings A row stands for a mark. */
/** @typedef {(explorer: Explorer, space: Space, marks: Marks, signal: AbortSignal) => Promise<Findings>} Search */

const LISTED = 5;

/** A search that a checkbox turns on. */
export class WeakPoints {
  #id;
  #title;
  #marks;

  /**
   * @param {Explorer} explorer
   * @param {'critical' | 'bridges'} id
   */
  constructor(explorer, id) {
    this.#id = id;
    /** @type {[Title, Search]} */
    const [title, search] = id === 'critical' ? ['Critical disks', findCritical] : ['Cheapest bridges', findBridges];
    this.#title = title;
    this.#marks = new Marks(explorer.view, id);
    this.task = new Task(
      async (signal) => {
        if (input(`show-${id}`).checked && explorer.view.space) {
          this.#list(await search(explorer, explorer.view.space, this.#marks, signal));
        }
      },
      (error) => {
        this.#marks.clear();
        byId(id).replaceChildren(element('p.problem', error.message));
      },
    );
    input(`show-${id}`).onchange = () => {
      this.clear();
      this.task.start();
    };
  }

  clear() {
    this.task.stop();
    this.#marks.clear();
    byId(this.#id).replaceChildren();
    hideStatements([this.#title]);
  }

  /** @param {Findings} findings */
  #list({summary, rows, total}) {
    const marked = rows.length < total ? ` The map marks ${figure(rows.length)} of them.` : '';
    const items = rows.slice(0, LISTED).map((cells) => element('li', ...cells));
    byId(this.#id).replaceChildren(element('p.hint', summary + marked), element('ol', ...items));
  }
}

/** @type {Search} */
async function findCritical(explorer, _, marks, signal) {
  const {scope, nameProperty, view} = explorer;
  const statement = statements.critical(scope, nameProperty ? [nameProperty] : []);
  const [{total, found, geojson}] = await explorer.read(statement, signal, 'Critical disks');
  const disks = disksById(geojson, nameProperty);
  const shown = found.flatMap(({id, cutOff}) => {
    const disk = disks.get(id);
    return disk ? [{disk, cutOff}] : [];
  });
  marks.replace((space) => {
    for (const {disk, cutOff} of shown.toReversed()) {
      marks.dot(space.project(disk.center), 'critical', 3.5 + 4.5 * Math.sqrt(cutOff / shown[0].cutOff));
    }
  });
  return {
    total,
    summary: total
      ? `The layer has ${count(total, 'disk')} whose loss would split a component.`
      : 'No single loss would split a component.',
    rows: shown.map(({disk, cutOff}) => [
      linkButton(`${disk.name || 'A disk'} cuts off ${figure(cutOff)}`, () => {
        explorer.pick(undefined);
        explorer.pick(disk);
        zoomTo(view, disk);
      }),
    ]),
  };
}

/** @type {Search} */
async function findBridges(explorer, space, marks, signal) {
  const [{total, widest, found, geojson}] = await explorer.read(
    statements.bridges(explorer.scope),
    signal,
    'Cheapest bridges',
  );
  const disks = disksById(geojson);
  const shown = found.flatMap(({ends, gap}) => {
    const [from, to] = ends.map((id) => disks.get(id));
    return from && to ? [{from, to, gap}] : [];
  });
  marks.replace((current) => {
    for (const {from, to} of shown) {
      marks.line(current.line(from.center, to.center), 'bridge', {weight: 2, dashArray: '5 4', lineCap: 'butt'});
    }
  });
  return {
    total,
    summary: total
      ? `${count(total, 'bridge')} would join all that can be joined, ` +
        `across gaps of up to ${space.formatLength(widest)}.`
      : 'There is nothing left to join.',
    rows: shown.map(({from, to, gap}) => [
      linkButton(`A gap of ${space.formatLength(gap)}`, () => zoomTo(explorer.view, from, to)),
      linkButton('Try it as maxGap', () => explorer.gap.set(gap)),
    ]),
  };
}
