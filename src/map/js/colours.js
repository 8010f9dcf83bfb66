/** @typedef {{strong: string, pale: string, faded: string}} Colour For lines, for areas, and for disks out of focus. */

/**
 * Twelve hues in a dark and a light shade. Red is left to routes.
 * @type {Colour[]}
 */
const PALETTE = Array.from({length: 24}, (_, i) => {
  const hue = 55 + 26 * (i >> 1);
  const light = i % 2;
  return {
    strong: `oklch(${light ? 0.64 : 0.5} 0.14 ${hue})`,
    pale: `oklch(${light ? 0.79 : 0.68} 0.12 ${hue})`,
    faded: `oklch(0.88 0.04 ${hue})`,
  };
});

/**
 * Returns the colour of a component or a cluster. It depends only on the id, so it lasts as long as the id does.
 * @param {number} id
 */
export function colourOf(id) {
  // Fibonacci hashing gives consecutive ids distant colours.
  return PALETTE[Math.floor(((Math.imul(id % 2 ** 32, 0x9e3779b1) >>> 0) / 2 ** 32) * PALETTE.length)];
}
