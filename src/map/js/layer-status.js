/** @file Puts a row of `spanner.list` into words. */
import {byId, element} from '#map/dom.js';
import {count, figure} from '#map/format.js';

/** @import {Layer} from '#map/statements.js' */

/**
 * Returns why a layer cannot be drawn now, or null if it can.
 * @param {Layer} layer
 */
export function obstacle({layer, state, config, disks, progress, failure, warning}) {
  const subject = `The layer “${layer}”`;
  switch (state) {
    case 'online':
    case 'repairing':
      return disks === 0
        ? `${subject} is empty. ${warning ?? `Nodes with the label ${config.label} will appear here.`}`
        : null;
    case 'loading':
    case 'building':
      return `${subject} is ${state}${progress ? ` (${progress})` : ''}. It will appear when it is ready.`;
    case 'failed':
      return `${subject} has failed. ${failure ?? ''} Remove the cause, and call spanner.rebuild.`;
    case 'detached':
      return `${subject} was imported, and is detached. Call spanner.rebuild to adopt it.`;
    default:
      return `${subject} cannot be drawn while its state is “${state}”.`;
  }
}

/** @param {Layer | undefined} layer */
export function showCounts(layer) {
  const counts = Object.entries({disk: layer?.disks, relationship: layer?.relationships, component: layer?.components});
  byId('counts').replaceChildren(
    ...counts.flatMap(([noun, number]) =>
      typeof number === 'number'
        ? [element('div', element('dt', number === 1 ? noun : `${noun}s`), element('dd', figure(number)))]
        : [],
    ),
  );
  const heldUp = layer?.state === 'online' && layer.failure ? `The relationships are held up: ${layer.failure}` : '';
  const pending = layer?.pending ? `The relationships of ${count(layer.pending, 'disk')} may be out of date.` : '';
  byId('layer-note').textContent = heldUp || pending;
}
