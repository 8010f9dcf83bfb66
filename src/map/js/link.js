/** @file The part of the page's address after `#`, which names a server, a database and a layer, and nothing else. */

/** @typedef {{server: string, database: string, layer: string}} Link What the address does not name is empty. */

/** @returns {Link} */
export function readLink() {
  const keys = new URLSearchParams(location.hash.slice(1));
  return {server: keys.get('server') ?? '', database: keys.get('database') ?? '', layer: keys.get('layer') ?? ''};
}

/** @param {Link} link */
export function writeLink(link) {
  const keys = new URLSearchParams(Object.entries(link).filter(([, value]) => value !== ''));
  const hash = `#${String(keys).replaceAll('%3A', ':').replaceAll('%2F', '/')}`;
  if (hash !== location.hash) {
    history.replaceState(null, '', hash);
  }
}
