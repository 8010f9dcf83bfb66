import {byId, input, offer, select} from '#map/dom.js';
import {figure} from '#map/format.js';
import {roundDown} from '#map/space.js';
import * as statements from '#map/statements.js';
import {Task} from '#map/task.js';
import {TextValue, literal} from '#map/values.js';

/** @import {Explorer} from '#map/explorer.js' */
/** @import {Filter, LayerConfig} from '#map/statements.js' */

const SLIDER_STEPS = 1000;

/** The controls that pick a partition and a time. */
export class Filters {
  #explorer;
  /** @type {LayerConfig | null} */
  #config = null;
  /**
   * The values to pick from, by their Cypher literals, which tell 1 from '1'.
   * @type {Map<string, unknown>}
   */
  #partitions = new Map();
  #times = {first: 0, last: 0};
  #time = '';

  /** Reads which partitions and times there are. */
  task = new Task(
    (signal) => this.#load(signal),
    (error) => (byId('filter-note').textContent = error.message),
  );

  /** @param {Explorer} explorer */
  constructor(explorer) {
    this.#explorer = explorer;
    select('partition').onchange = () => explorer.changeScope();
    input('time').onchange = () => this.#setTime(input('time').value.trim());
    input('time-slider').oninput = () => this.#setTime(this.#timeAt(input('time-slider').valueAsNumber / SLIDER_STEPS));
  }

  /** @returns {Filter} */
  get filter() {
    const partition = this.#partitions.get(select('partition').value);
    return {...(partition === undefined ? {} : {partition}), ...(this.#time ? {time: this.#time} : {})};
  }

  /**
   * Shows the controls that a layer needs, with nothing picked. They stay as they are if the config is the same.
   * @param {LayerConfig | null} config
   */
  configure(config) {
    if (config && JSON.stringify(config) === JSON.stringify(this.#config)) {
      return;
    }
    this.task.stop();
    this.#config = config;
    this.#offerPartitions([], undefined);
    this.#time = input('time').value = '';
    input('time-slider').value = '0';
    input('time-slider').disabled = true;
    byId('partition-field').hidden = !config?.partition;
    byId('time-field').hidden = !config?.time;
    byId('filter-note').textContent = '';
  }

  /**
   * Returns what picks a property's value as the partition or the time, or null if the property is neither.
   * @param {string} key
   * @param {unknown} value
   */
  pickerOf(key, value) {
    if (key === this.#config?.partition) {
      return () => {
        this.#offerPartitions([...this.#partitions.values()], value);
        this.#explorer.changeScope();
      };
    }
    return key === this.#config?.time
      ? () => this.#setTime(value instanceof TextValue ? value.text : `${value}`)
      : null;
  }

  /** @param {AbortSignal} signal */
  async #load(signal) {
    const notes = [];
    if (this.#config?.partition) {
      const rows = await this.#explorer.read(statements.partitions(this.#config), signal);
      this.#offerPartitions(
        rows.map((row) => row.value),
        this.filter.partition,
      );
      if (rows.length === statements.MOST_ROWS) {
        notes.push(`The first ${figure(rows.length)} partitions are listed. For another, click one of its disks.`);
      }
    }
    if (this.#config?.time) {
      const [{first, last}] = await this.#explorer.read(statements.timeRange(this.#config), signal);
      this.#times = {first: first ?? 0, last: last ?? 0};
      input('time-slider').disabled = first === last;
      notes.push(`A time shows the disks within ${this.#config.timeWindow} of it.`);
    }
    byId('filter-note').textContent = notes.join(' ');
  }

  /**
   * @param {unknown[]} values
   * @param {unknown} chosen is added if it is not among them. It is undefined for all partitions.
   */
  #offerPartitions(values, chosen) {
    this.#partitions = new Map(
      [...values, ...(chosen === undefined ? [] : [chosen])].map((value) => [literal(value), value]),
    );
    offer(
      select('partition'),
      [...this.#partitions.keys()],
      chosen === undefined ? '' : literal(chosen),
      'All partitions',
    );
  }

  /**
   * Returns the time at a fraction of the way from the first to the last, with no more digits than the slider resolves.
   * @param {number} fraction
   */
  #timeAt(fraction) {
    const {first, last} = this.#times;
    const step = roundDown((last - first) / SLIDER_STEPS);
    const time = first + fraction * (last - first);
    const rounded = fraction % 1 === 0 ? time : Number((Math.round(time / step) * step).toPrecision(15));
    return typeof this.#config?.timeWindow === 'string'
      ? new Date(rounded).toISOString().replace('.000', '')
      : `${rounded}`;
  }

  /** @param {string} time */
  #setTime(time) {
    this.#time = input('time').value = time;
    const {first, last} = this.#times;
    const number = typeof this.#config?.timeWindow === 'string' ? Date.parse(time) : Number(time);
    input('time-slider').valueAsNumber = (time && (SLIDER_STEPS * (number - first)) / (last - first || 1)) || 0;
    this.#explorer.changeScope();
  }
}
