/** @file Runs long work in short slices of time, so that the page stays responsive. */

const SLICE_MILLIS = 10;
const ITEMS_PER_STEP = 200;

/**
 * @param {Generator<void>} steps
 * @param {() => void} afterStep
 * @param {AbortSignal} signal
 */
export async function runInSlices(steps, afterStep, signal) {
  let sliceStart = performance.now();
  while (!steps.next().done) {
    afterStep();
    if (performance.now() - sliceStart > SLICE_MILLIS) {
      await nextTurn();
      signal.throwIfAborted();
      sliceStart = performance.now();
    }
  }
}

/** Lets the browser handle input. A timer would add at least 4 ms each time. */
function nextTurn() {
  return new Promise((resume) => {
    const {port1, port2} = new MessageChannel();
    port1.onmessage = resume;
    port2.postMessage(null);
  });
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => void} visit
 */
export function* inSteps(items, visit) {
  for (let start = 0; start < items.length; start += ITEMS_PER_STEP) {
    items.slice(start, start + ITEMS_PER_STEP).forEach(visit);
    yield;
  }
}
