/** @file Cypher's values: in the Query API's typed JSON, as Cypher literals, and as text for people. */

/** @typedef {{$type: string, _value: unknown}} TypedJson */

/** A value that JavaScript has no type for, such as a date or a point. It keeps the text that the server gave. */
export class TextValue {
  /**
   * @param {string} type the name of its type in the Query API
   * @param {string} text
   */
  constructor(type, text) {
    this.type = type;
    this.text = text;
  }
}

/**
 * Reads a value of a response. An integer that a number cannot hold becomes a BigInt.
 * @param {TypedJson} json
 * @returns {unknown}
 */
export function decode({$type, _value}) {
  switch ($type) {
    case 'Null':
      return null;
    case 'Boolean':
    case 'String':
      return _value;
    case 'Integer':
      return Number.isSafeInteger(Number(_value)) ? Number(_value) : BigInt(String(_value));
    case 'Float':
      return Number(_value);
    case 'List':
      return /** @type {TypedJson[]} */ (_value).map(decode);
    case 'Map':
      return mapValues(/** @type {Record<string, TypedJson>} */ (_value), decode);
    default:
      return new TextValue($type, typeof _value === 'string' ? _value : JSON.stringify(_value));
  }
}

/**
 * Writes a parameter of a request.
 * @param {unknown} value
 * @returns {TypedJson}
 */
export function encode(value) {
  if (value instanceof TextValue) {
    return {$type: value.type, _value: value.text};
  }
  if (Array.isArray(value)) {
    return {$type: 'List', _value: value.map(encode)};
  }
  if (typeof value === 'number' || typeof value === 'bigint') {
    return {$type: typeof value === 'bigint' || Number.isSafeInteger(value) ? 'Integer' : 'Float', _value: `${value}`};
  }
  if (typeof value === 'object') {
    return value === null ? {$type: 'Null', _value: null} : {$type: 'Map', _value: mapValues({...value}, encode)};
  }
  return {$type: typeof value === 'boolean' ? 'Boolean' : 'String', _value: value};
}

/**
 * @template A, B
 * @param {Record<string, A>} record
 * @param {(value: A) => B} change
 * @returns {Record<string, B>}
 */
export function mapValues(record, change) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/**
 * Returns a Cypher expression for a parameter. The keys of a map must be plain names.
 * @param {unknown} value
 * @returns {string}
 */
export function literal(value) {
  if (typeof value === 'string') {
    return `'${JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'").replaceAll('\\"', '"')}'`;
  }
  if (value instanceof TextValue) {
    return constructorCall(value);
  }
  if (Array.isArray(value)) {
    return `[${value.map(literal).join(', ')}]`;
  }
  if (typeof value === 'object' && value !== null) {
    return `{${Object.entries(value)
      .map(([key, entry]) => `${key}: ${literal(entry)}`)
      .join(', ')}}`;
  }
  // Cypher would read a large whole float as an integer, which may overflow.
  const large = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return large ? value.toExponential().replace('+', '') : String(value);
}

/** @param {TextValue} value */
function constructorCall({type, text}) {
  const point = type === 'Point' && /^SRID=(\d+);POINT[ Z]*\((.*)\)$/.exec(text);
  if (point) {
    const axes = point[2].split(' ').map((coordinate, axis) => `${'xyz'[axis]}: ${coordinate}`);
    return `point({${axes.join(', ')}, srid: ${point[1]}})`;
  }
  return `${type.replace(/^(Offset|Zoned)/, '').toLowerCase()}(${literal(text)})`;
}

/**
 * Returns a property's value as a person would write it.
 * @param {unknown} value
 * @returns {string}
 */
export function readable(value) {
  if (value instanceof TextValue) {
    return value.text.replace(/^SRID=\d+;POINT[ Z]*(\(.*\))$/, (_, coordinates) => coordinates.replaceAll(' ', ', '));
  }
  return Array.isArray(value) ? `[${value.map(readable).join(', ')}]` : String(value);
}
