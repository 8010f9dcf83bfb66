/** @file Shows the last statement of each part of the page. */
import {byId, element, linkButton} from '#map/dom.js';
import {withLiterals} from '#map/statements.js';

/** @import {Statement} from '#map/statements.js' */

/** In the order in which they are shown. */
const TITLES = /** @type {const} */ ([
  'Route',
  'Gap',
  'Disk',
  'Critical disks',
  'Cheapest bridges',
  'Clusters',
  'Disks in view',
  'Layers',
]);

/** @typedef {typeof TITLES[number]} Title */

/** @type {Map<Title, string>} */
const shown = new Map();

/**
 * @param {Title} title
 * @param {Statement<unknown>} statement
 */
export function showStatement(title, statement) {
  const text = `${withLiterals(statement)};`;
  if (shown.get(title) !== text) {
    shown.set(title, text);
    render();
  }
}

/** @param {readonly Title[]} titles */
export function hideStatements(titles = TITLES) {
  if (titles.filter((title) => shown.delete(title)).length > 0) {
    render();
  }
}

function render() {
  byId('statements').replaceChildren(
    ...TITLES.filter((title) => shown.has(title)).flatMap((title) => {
      const code = element('pre', shown.get(title) ?? '');
      const copy = linkButton('Copy', () => {
        getSelection()?.selectAllChildren(code);
        navigator.clipboard?.writeText(code.textContent);
      });
      return [element('h3', title, copy), code];
    }),
  );
}
