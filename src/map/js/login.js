import {byId, input} from '#map/dom.js';
import {Session, serverAddress} from '#map/session.js';
import * as statements from '#map/statements.js';
import {Task} from '#map/task.js';

/** The form that opens a session. A password is sent only when the user submits it, to the server that it shows. */
export class Login {
  #withPassword = false;
  #task;

  /** @param {(session: Session, databases: {name: string, home: boolean}[]) => void} onConnected */
  constructor(onConnected) {
    this.#task = new Task(
      async (signal) => {
        const login = {user: input('user').value.trim(), password: input('password').value};
        const server = serverAddress(input('server').value);
        const session = new Session(server, this.#withPassword && login.password ? login : undefined);
        byId('connect').textContent = 'Connecting…';
        const databases = await session.read('system', statements.databases(), signal);
        this.#reset('');
        byId('login').hidden = true;
        onConnected(session, databases);
      },
      (error) => this.#reset(error.message),
    );
    input('server').oninput = () => {
      this.#task.stop();
      this.#showDestination();
    };
    byId('login').onsubmit = (event) => {
      event.preventDefault();
      this.#connect(true);
    };
  }

  /**
   * @param {string} server
   * @param {string} [message]
   */
  show(server, message = '') {
    this.#task.stop();
    byId('login').hidden = false;
    input('server').value = server || 'http://localhost:7474';
    this.#reset(message);
  }

  /** Connects at once if the server has no authentication. */
  tryWithoutPassword() {
    this.#connect(false);
  }

  /** @param {boolean} withPassword */
  #connect(withPassword) {
    this.#withPassword = withPassword;
    byId('login-message').textContent = '';
    this.#task.start();
  }

  /** @param {string} message */
  #reset(message) {
    byId('login-message').textContent = message;
    input('password').value = '';
    input('password').focus();
    this.#showDestination();
  }

  #showDestination() {
    byId('connect').textContent = 'Connect';
    try {
      const {protocol, hostname, host} = new URL(serverAddress(input('server').value));
      const exposed = protocol === 'http:' && !['localhost', '127.0.0.1', '[::1]'].includes(hostname);
      byId('destination').textContent = `The password goes to ${host}${exposed ? ', unencrypted' : ''}.`;
    } catch {
      byId('destination').textContent = ''; // Connecting says what is wrong with the address.
    }
  }
}
