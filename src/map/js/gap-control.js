import {byId, input} from '#map/dom.js';
import {roundDown} from '#map/space.js';

/** The field and the slider for `maxGap`. */
export class GapControl {
  /** At 0, the page shows the layer's own components. */
  value = 0;
  /** What one step of the slider adds. */
  #step = 1;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    input('gap').onchange = () => this.set(input('gap').valueAsNumber || 0);
    input('gap-slider').oninput = () =>
      this.set(Number((input('gap-slider').valueAsNumber * this.#step).toPrecision(12)));
    byId('reset-gap').onclick = () => this.set(0);
  }

  /**
   * @param {number} length a typical radius, of which the slider spans several
   * @param {boolean} inMetres
   */
  scaleTo(length, inMetres) {
    this.#step = roundDown(length / 10);
    byId('gap-unit').textContent = inMetres ? 'in metres' : '';
    this.#show();
  }

  /** @param {number} value */
  set(value) {
    this.value = value;
    this.#show();
    this.#onChange();
  }

  /** Goes back to 0 without asking for a new picture. */
  reset() {
    this.value = 0;
    this.#show();
  }

  #show() {
    input('gap').value = String(this.value);
    input('gap-slider').value = String(this.value / this.#step);
    byId('reset-gap').hidden = this.value === 0;
  }
}
