import {byId} from '#map/dom.js';

/** Keeps one part of the page up to date. Starting it again aborts the run before, so the latest request wins. */
export class Task {
  /** @type {Set<Task>} */
  static #running = new Set();
  #controller = new AbortController();
  #work;
  #onError;

  /**
   * @param {(signal: AbortSignal) => Promise<void>} work must change nothing once the signal is aborted
   * @param {(error: Error) => void} onError
   */
  constructor(work, onError) {
    this.#work = work;
    this.#onError = onError;
  }

  static get anyRunning() {
    return Task.#running.size > 0;
  }

  /** @param {number} [delay] milliseconds to wait, so that a burst of starts sends the server one request */
  async start(delay = 0) {
    this.#controller.abort();
    const {signal} = (this.#controller = new AbortController());
    this.#setRunning(true);
    try {
      await new Promise((resume) => setTimeout(resume, delay));
      signal.throwIfAborted();
      await this.#work(signal);
    } catch (error) {
      if (!signal.aborted) {
        this.#onError(error instanceof Error ? error : new Error(String(error)));
      }
    }
    if (!signal.aborted) {
      this.#setRunning(false);
    }
  }

  stop() {
    this.#controller.abort();
    this.#setRunning(false);
  }

  /** @param {boolean} running */
  #setRunning(running) {
    Task.#running[running ? 'add' : 'delete'](this);
    byId('main').setAttribute('aria-busy', String(Task.anyRunning));
  }
}
