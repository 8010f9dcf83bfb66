/** @file Numbers as the page writes them. */

/**
 * Rounds a number to about three digits, but keeps all digits before the decimal point.
 * @param {number} value
 */
export function figure(value) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return Number(value.toPrecision(3)).toExponential();
  }
  return value.toLocaleString('en', size >= 100 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3});
}

/**
 * Returns text such as "1 disk" or "2,500 disks".
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${figure(number)} ${noun}${number === 1 ? '' : 's'}`;
}
