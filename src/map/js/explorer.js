import {hideStatements, showStatement} from '#map/cypher-panel.js';
import {byId, input, offer, select} from '#map/dom.js';
import {readExtent} from '#map/extent.js';
import {Filters} from '#map/filters.js';
import {GapControl} from '#map/gap-control.js';
import {obstacle, showCounts} from '#map/layer-status.js';
import {writeLink} from '#map/link.js';
import {MapView} from '#map/map-view.js';
import {Picture} from '#map/picture.js';
import {Selection} from '#map/selection.js';
import {LoginError} from '#map/session.js';
import * as statements from '#map/statements.js';
import {Task} from '#map/task.js';
import {Tiles} from '#map/tiles.js';
import {WeakPoints} from '#map/weak-points.js';

/** @import {Title} from '#map/cypher-panel.js' */
/** @import {Disk} from '#map/features.js' */
/** @import {Link} from '#map/link.js' */
/** @import {Session} from '#map/session.js' */
/** @import {Space} from '#map/space.js' */
/** @import {Layer, Scope, Statement} from '#map/statements.js' */

const POLL_MILLIS = 1000;

/** How long a slider must rest before its value is sent. */
const SETTLE_MILLIS = 150;

/** The map and its side panel. It knows which layer is shown, and starts the tasks that a change makes necessary. */
export class Explorer {
  view = new MapView();
  gap = new GapControl(() => this.changeScope());
  filters = new Filters(this);
  selection = new Selection(this);
  #weakPoints = [new WeakPoints(this, 'bridges'), new WeakPoints(this, 'critical')];
  #picture = new Picture(this);
  #tiles = new Tiles(this.view.leaflet);
  #load = new Task(
    (signal) => this.#loadView(signal),
    (error) => this.#showMessage(error.message),
  );
  repaint = new Task(
    (signal) => this.#picture.paint(signal),
    (error) => this.#showMessage(error.message),
  );

  /** @type {Session | null} */
  #session = null;
  #database = '';
  #layer = '';
  /** The config of the layer as it was opened, in JSON. It is empty if the layer has to be opened first. */
  #opened = '';
  #userMovesMap = false;
  #fitting = false;
  #onRefused;

  /** @param {(reason: string) => void} onRefused called if the server stops accepting the login */
  constructor(onRefused) {
    this.#onRefused = onRefused;
    this.view.leaflet.on({
      movestart: () => this.#setMoving(true),
      moveend: () => this.#setMoving(false),
      click: ({latlng}) => this.pick(this.#picture.diskAt([latlng.lng, latlng.lat])),
    });
    select('database').onchange = () => this.#choose(select('database').value, '');
    select('layer').onchange = () => this.#choose(this.#database, select('layer').value);
    select('max-disks').onchange = input('show-relationships').onchange = () => this.#load.start();
    byId('deselect').onclick = () => this.pick(undefined);
    byId('fit').onclick = () => {
      this.#opened = '';
      this.#load.start();
    };
    setInterval(() => this.#poll(), POLL_MILLIS);
  }

  /** @returns {Scope} */
  get scope() {
    return {layer: this.#layer, maxGap: this.gap.value, filter: this.filters.filter};
  }

  /** The property whose values are written beside the disks. */
  get nameProperty() {
    return select('label').value || undefined;
  }

  /**
   * @param {Session} session
   * @param {{name: string, home: boolean}[]} databases
   * @param {Link} link
   */
  open(session, databases, link) {
    this.#session = session;
    byId('explorer').hidden = false;
    byId('identity').textContent = `${session.user ? `${session.user} at ` : ''}${new URL(session.server).host}`;
    const database = link.database || (databases.find(({home}) => home) ?? databases[0])?.name || 'neo4j';
    offer(
      select('database'),
      databases.map(({name}) => name),
      database,
    );
    this.#choose(database, link.layer);
  }

  /** Forgets the session, and with it the password. */
  close() {
    this.#session = null;
    this.#load.stop();
    this.#clear();
    byId('explorer').hidden = true;
  }

  /**
   * @template Row
   * @param {Statement<Row>} statement
   * @param {AbortSignal} signal
   * @param {Title} [title] under which the page shows the statement
   * @returns {Promise<Row[]>}
   */
  async read(statement, signal, title) {
    signal.throwIfAborted();
    if (title) {
      showStatement(title, statement);
    }
    try {
      return await /** @type {Session} */ (this.#session).read(this.#database, statement, signal);
    } catch (error) {
      if (error instanceof LoginError) {
        this.#onRefused(error.message);
      }
      throw error;
    }
  }

  /** Asks again for all that depends on `maxGap`, the partition or the time. */
  changeScope() {
    [this.#load, this.selection.task, ...this.#weakPoints.map(({task}) => task)].forEach((task) =>
      task.start(SETTLE_MILLIS),
    );
  }

  /** @param {Disk | undefined} disk */
  pick(disk) {
    this.selection.pick(disk);
    this.repaint.start();
  }

  /** @type {(database: string, layer: string) => void} */
  #choose(database, layer) {
    this.#database = database;
    this.#layer = layer;
    this.#clear();
    this.#showMessage('');
    this.#load.start();
  }

  #clear() {
    this.#opened = '';
    this.view.space = null;
    this.repaint.stop();
    this.#picture.clear();
    this.selection.pick(undefined);
    this.#weakPoints.forEach((part) => part.clear());
    this.filters.configure(null);
    this.gap.reset();
    this.#tiles.offer(false);
    showCounts(undefined);
    hideStatements();
  }

  /** @param {boolean} moving */
  #setMoving(moving) {
    if (!this.#fitting) {
      this.#userMovesMap = moving;
      if (this.view.space) {
        // Reading and painting an answer would make the movement stutter.
        this.#load[moving ? 'stop' : 'start']();
      }
    }
  }

  /** Asks again if the user follows writes, or if a message stands in place of the layer. */
  #poll() {
    const wanted = input('follow').checked || byId('message').textContent !== '';
    if (wanted && this.#session && !Task.anyRunning && !this.#userMovesMap && !document.hidden) {
      this.changeScope();
      this.filters.task.start();
    }
  }

  /** @param {AbortSignal} signal */
  async #loadView(signal) {
    const layers = await this.read(statements.layers(), signal, 'Layers');
    const names = layers.map(({layer}) => layer).sort();
    this.#layer ||= names[0] ?? '';
    offer(select('layer'), names, this.#layer);
    writeLink({server: this.#session?.server ?? '', database: this.#database, layer: this.#layer});

    const layer = layers.find((row) => row.layer === this.#layer);
    const absent = this.#layer ? `has no layer “${this.#layer}”.` : 'has no layer yet. Make one with spanner.create.';
    const problem = layer ? obstacle(layer) : `The database “${this.#database}” ${absent}`;
    if (!layer || problem) {
      this.#clear();
      showCounts(layer);
      this.#showMessage(problem ?? '');
      return;
    }
    showCounts(layer);
    if (this.#opened !== JSON.stringify(layer.config)) {
      await this.#openLayer(layer, signal);
    }
    await this.#picture.load(layer, /** @type {Space} */ (this.view.space), signal);
    this.#showMessage('');
  }

  /**
   * Sets the controls up for a layer, and moves the map to show all of it.
   * @param {Layer} layer
   * @param {AbortSignal} signal
   */
  async #openLayer(layer, signal) {
    const [{space, bounds, typicalLength}, keys] = await Promise.all([
      readExtent(this, layer, signal),
      this.read(statements.propertyKeys(), signal),
    ]);
    signal.throwIfAborted();
    this.#picture.offerNames(keys.map((row) => row.propertyKey));
    this.filters.configure(layer.config);
    this.gap.scaleTo(typicalLength, space.isEarth);
    this.#opened = JSON.stringify(layer.config);
    this.#picture.clear();
    this.view.space = space;
    this.#fitting = true;
    this.view.fit(bounds);
    this.#fitting = false;
    this.#tiles.offer(space.isEarth);
    [this.filters.task, ...this.#weakPoints.map(({task}) => task)].forEach((task) => task.start());
  }

  /** @param {string} message */
  #showMessage(message) {
    if (byId('message').textContent !== message) {
      byId('message').textContent = message;
    }
  }
}
