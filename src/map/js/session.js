/** @file The only code that talks to Neo4j. It uses the Query API, and opens every transaction for reading. */
import {decode, encode, mapValues} from '#map/values.js';

/** @import {Statement} from '#map/statements.js' */
/** @import {TypedJson} from '#map/values.js' */
/** @typedef {{data?: {fields: string[], values: TypedJson[][]}, errors?: {code: string, message: string}[]}} Answer */

/** Plain JSON would round large integers, and could not pass a date back as a parameter. */
const TYPED_JSON = 'application/vnd.neo4j.query';

/** The server wants a user and a password, or has refused them. */
export class LoginError extends Error {}

/**
 * Returns a server's address in a standard form, without a slash at its end. Throws if the text is no such address.
 * @param {string} text
 */
export function serverAddress(text) {
  const whole = text.includes('://') ? text.trim() : `http://${text.trim()}`;
  const url = URL.canParse(whole) ? new URL(whole) : null;
  if (url === null || !['http:', 'https:'].includes(url.protocol)) {
    throw new Error("The page needs the server's HTTP or HTTPS address, such as http://localhost:7474.");
  }
  if (url.username || url.password) {
    throw new Error("The server's address may not contain a user or a password.");
  }
  return url.origin + url.pathname.replace(/\/(browser\/?)?$/, '');
}

/** A user on one server. The password is kept in this object alone, and is sent to no other server. */
export class Session {
  /** @type {Record<string, string>} */
  #headers = {'Content-Type': TYPED_JSON, Accept: TYPED_JSON};

  /**
   * @param {string} server as {@link serverAddress} gives it
   * @param {{user: string, password: string}} [login]
   */
  constructor(server, login) {
    /** @readonly */
    this.server = server;
    /** @readonly */
    this.user = login?.user;
    if (login) {
      const bytes = new TextEncoder().encode(`${login.user}:${login.password}`);
      this.#headers.Authorization = `Basic ${btoa(String.fromCharCode(...bytes))}`;
    }
  }

  /**
   * Returns the rows of a statement. Throws an error whose message can be shown to the user.
   * @template Row
   * @param {string} database
   * @param {Statement<Row>} statement
   * @param {AbortSignal} signal once it is aborted, the call throws and returns no rows
   * @returns {Promise<Row[]>}
   */
  async read(database, {cypher, parameters}, signal) {
    const response = await fetch(`${this.server}/db/${encodeURIComponent(database)}/query/v2`, {
      method: 'POST',
      headers: this.#headers,
      body: JSON.stringify({statement: cypher, parameters: mapValues(parameters, encode), accessMode: 'READ'}),
      credentials: 'omit',
      redirect: 'error',
      cache: 'no-store',
      signal,
    }).catch(() => null);
    /** @type {Answer | null} */
    const answer = await response?.json().catch(() => null);
    signal.throwIfAborted();
    if (response === null) {
      throw new Error(
        `${this.server} does not answer. Check that Neo4j is running, and that this is its HTTP address.`,
      );
    }
    if (answer?.errors?.length) {
      throw this.#explain(answer.errors[0]);
    }
    if (!answer?.data) {
      throw new Error(`${this.server} gave no answer of Neo4j's Query API (HTTP status ${response.status}).`);
    }
    const {fields, values} = answer.data;
    return values.map((row) => /** @type {Row} */ (Object.fromEntries(fields.map((key, i) => [key, decode(row[i])]))));
  }

  /** @param {{code: string, message: string}} error */
  #explain({code, message}) {
    switch (code) {
      case 'Neo.ClientError.Security.Unauthorized':
        return new LoginError(
          this.user === undefined ? 'The server needs a login.' : 'The user or the password is wrong.',
        );
      case 'Neo.ClientError.Security.AuthenticationRateLimit':
        return new LoginError('There were too many wrong passwords. Wait a few seconds, and try again.');
      case 'Neo.ClientError.Security.CredentialsExpired':
        return new LoginError('This password has to be changed first. Do that in Neo4j Browser or cypher-shell.');
      case 'Neo.ClientError.Procedure.ProcedureNotFound':
        return new Error(
          `${this.server} lacks the Disk Spanner plugin, or has one older than 0.4.0. ` +
            "Copy the jar into the server's folder plugins, and restart it.",
        );
      default:
        return new Error(message);
    }
  }
}
