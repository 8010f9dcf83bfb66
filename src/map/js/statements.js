/** @file All the Cypher that the page runs. Whatever comes from a user or a database is passed as a parameter. */
import {literal} from '#map/values.js';

/**
 * @template Row
 * @typedef {{cypher: string, parameters: Record<string, unknown>, row?: Row}} Statement `row` only carries a type.
 */
/**
 * @typedef {object} Layer A row of `spanner.list`.
 * @property {string} layer
 * @property {string} state
 * @property {LayerConfig} config
 * @property {number | null} disks
 * @property {number | null} relationships
 * @property {number | null} components
 * @property {number | null} pending
 * @property {string | null} progress
 * @property {string | null} failure
 * @property {string | null} warning
 */
/**
 * @typedef {{label: string, shape?: string, partition?: string, time?: string, timeWindow?: string | number}}
 *     LayerConfig
 */
/** @typedef {{partition?: unknown, time?: string}} Filter The keys of `spanner.geojson` that hide disks. */
/** @typedef {{layer: string, maxGap: number, filter: Filter}} Scope The graph that the page is asking about. */

/** The most critical disks, bridges or partitions that are fetched. */
export const MOST_ROWS = 1000;

/** The keys of `spanner.geojson` that give the places of a list of disks. */
const ONLY_DISKS = 'maxDisks: 100000, maxRelationships: 0';

const ENDS = 'MATCH (a) WHERE elementId(a) = $a\nMATCH (b) WHERE elementId(b) = $b';

/**
 * Returns a statement with its parameters written in, so that it runs as it is. A list of `ids` is cut to its start.
 * @param {Statement<unknown>} statement
 */
export function withLiterals({cypher, parameters}) {
  return cypher.replace(/\$(\w+)/g, (_, name) => {
    const value = parameters[name];
    return name === 'ids' && Array.isArray(value) && value.length > 2
      ? `${literal(value.slice(0, 2))} /* and ${value.length - 2} more */`
      : literal(value);
  });
}

/** @param {Filter} filter */
function filterKeys(filter) {
  return Object.keys(filter)
    .map((key) => `, ${key}: $${key}`)
    .join('');
}

/** @returns {Statement<{name: string, home: boolean}>} */
export function databases() {
  return {
    cypher: "SHOW DATABASES YIELD name, type, home WHERE type <> 'system'\nRETURN DISTINCT name, home ORDER BY name",
    parameters: {},
  };
}

/** @returns {Statement<Layer>} */
export function layers() {
  return {cypher: 'CALL spanner.list()', parameters: {}};
}

/** @returns {Statement<{propertyKey: string}>} */
export function propertyKeys() {
  return {cypher: 'CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey ORDER BY propertyKey', parameters: {}};
}

/**
 * @param {string} layer
 * @param {Record<string, unknown>} config
 * @returns {Statement<{geojson: string}>}
 */
export function geojson(layer, config) {
  return {cypher: 'CALL spanner.geojson($config, $layer)', parameters: {config, layer}};
}

/**
 * @param {LayerConfig} config
 * @returns {Statement<{value: unknown}>}
 */
export function partitions({label, partition}) {
  return {
    cypher: `MATCH (disk:$($label)) WHERE disk[$key] IS NOT NULL
RETURN DISTINCT disk[$key] AS value ORDER BY value LIMIT ${MOST_ROWS}`,
    parameters: {label, key: partition},
  };
}

/**
 * The first and the last time, in milliseconds since 1970 if the time window is a duration.
 * @param {LayerConfig} config
 * @returns {Statement<{first: number | null, last: number | null}>}
 */
export function timeRange({label, time, timeWindow}) {
  return {
    cypher: `MATCH (disk:$($label)) WITH trim(toString(disk[$key])) AS text
WITH ${typeof timeWindow === 'string' ? 'toFloat(datetime(text).epochMillis)' : 'toFloat(text)'} AS time
RETURN min(time) AS first, max(time) AS last`,
    parameters: {label, key: time},
  };
}

/**
 * The number of clusters in the layer, and the cluster of each of some disks.
 * @param {Scope} scope
 * @param {string[]} ids
 * @returns {Statement<{clusters: number, largest: number, shown: [string, number][]}>}
 */
export function clusters({layer, maxGap}, ids) {
  return {
    cypher: `CALL spanner.clusters({maxGap: $maxGap}, $layer) YIELD node, clusterId, size
RETURN count(DISTINCT clusterId) AS clusters, max(size) AS largest,
       collect(CASE WHEN elementId(node) IN $ids THEN [elementId(node), clusterId] END) AS shown`,
    parameters: {layer, maxGap, ids},
  };
}

/** @typedef {{labels: string[], properties: Record<string, unknown>, size: number, geojson: string}} DiskDetails */

/**
 * @param {Scope} scope
 * @param {string} id
 * @returns {Statement<DiskDetails>} no row if the node is no longer a disk
 */
export function disk({layer}, id) {
  return {
    cypher: `MATCH (disk) WHERE elementId(disk) = $id
WITH disk, spanner.componentSize(disk, $layer) AS size WHERE size IS NOT NULL
CALL spanner.geojson({disks: [disk], maxRelationships: 0}, $layer) YIELD geojson
RETURN labels(disk) AS labels, properties(disk) AS properties, size,
       spanner.componentId(disk, $layer) AS componentId, geojson`,
    parameters: {layer, id},
  };
}

/** @typedef {{stops: string[], distance: number, gap: number, geojson: string}} RouteRow */

/**
 * @param {Scope} scope
 * @param {string} a
 * @param {string} b
 * @returns {Statement<RouteRow>}
 */
export function route({layer, maxGap}, a, b) {
  return {
    cypher: `${ENDS}
CALL spanner.route(a, b, {maxGap: $maxGap}, $layer) YIELD nodes, distance, gap
CALL spanner.geojson({disks: nodes, ${ONLY_DISKS}}, $layer) YIELD geojson
RETURN [disk IN nodes | elementId(disk)] AS stops, distance, gap, geojson`,
    parameters: {layer, maxGap, a, b},
  };
}

/**
 * The route whose largest gap is least, with the gap of each of its hops.
 * @param {Scope} scope
 * @param {string} a
 * @param {string} b
 * @returns {Statement<RouteRow & {gaps: number[]}>}
 */
export function routeByGap({layer}, a, b) {
  return {
    cypher: `${ENDS}
CALL spanner.route(a, b, {by: 'gap'}, $layer) YIELD nodes, distance, gap
CALL spanner.geojson({disks: nodes, ${ONLY_DISKS}}, $layer) YIELD geojson
RETURN [disk IN nodes | elementId(disk)] AS stops, distance, gap, geojson, COLLECT {
  UNWIND range(1, size(nodes) - 1) AS hop
  CALL spanner.route(nodes[hop - 1], nodes[hop], {by: 'hops', maxGap: gap}, $layer) YIELD gap AS hopGap
  RETURN hopGap
} AS gaps`,
    parameters: {layer, a, b},
  };
}

/**
 * @param {Scope} scope
 * @param {string[]} properties
 * @returns {Statement<{total: number, found: {id: string, cutOff: number}[], geojson: string}>}
 */
export function critical({layer, maxGap, filter}, properties) {
  return {
    cypher: `CALL spanner.critical({maxGap: $maxGap}, $layer) YIELD node, cutOff
WITH count(*) AS total, collect({node: node, cutOff: cutOff})[..${MOST_ROWS}] AS worst
CALL spanner.geojson({disks: [row IN worst | row.node], properties: $properties,
                      maxRelationships: 0${filterKeys(filter)}}, $layer) YIELD geojson
RETURN total, [row IN worst | {id: elementId(row.node), cutOff: row.cutOff}] AS found, geojson`,
    parameters: {layer, maxGap, properties, ...filter},
  };
}

/**
 * @param {Scope} scope
 * @returns {Statement<{total: number, widest: number, found: {ends: string[], gap: number}[], geojson: string}>}
 */
export function bridges({layer, maxGap, filter}) {
  return {
    cypher: `CALL spanner.spanningTree({}, $layer) YIELD source, target, gap WHERE gap > $maxGap
WITH count(*) AS total, max(gap) AS widest, collect({a: source, b: target, gap: gap})[..${MOST_ROWS}] AS cheapest
CALL spanner.geojson({disks: [row IN cheapest | row.a] + [row IN cheapest | row.b],
                      maxRelationships: 0${filterKeys(filter)}}, $layer) YIELD geojson
RETURN total, widest, [row IN cheapest | {ends: [elementId(row.a), elementId(row.b)], gap: row.gap}] AS found, geojson`,
    parameters: {layer, maxGap, ...filter},
  };
}
