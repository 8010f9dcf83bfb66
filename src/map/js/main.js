/** @file Starts the page, and switches between the login form and the map. */
import {byId} from '#map/dom.js';
import {Explorer} from '#map/explorer.js';
import {readLink} from '#map/link.js';
import {Login} from '#map/login.js';

const explorer = new Explorer(disconnect);
const login = new Login((session, databases) => explorer.open(session, databases, readLink()));

/** @param {string} [reason] */
function disconnect(reason) {
  explorer.close();
  login.show(readLink().server, reason);
}

/** Ends the session first, so a link cannot send its password anywhere. */
function followLink() {
  disconnect();
  if (readLink().server) {
    login.tryWithoutPassword();
  }
}

byId('disconnect').onclick = () => disconnect();
addEventListener('pagehide', () => disconnect()); // A browser may keep the page for its Back button.
addEventListener('hashchange', followLink);
followLink();
