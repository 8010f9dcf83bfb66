/** @file Finds and makes elements. Strings become text nodes, never markup. */

/** @typedef {Node | string} Content */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page has no ${type.name} with the id ${id}.`);
  }
  return found;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/** @param {string} id */
export const input = (id) => find(id, HTMLInputElement);

/** @param {string} id */
export const select = (id) => find(id, HTMLSelectElement);

/**
 * @param {string} tag a tag's name, which a dot and a class may follow
 * @param {...Content} content
 */
export function element(tag, ...content) {
  const [name, className] = tag.split('.');
  const made = document.createElement(name);
  if (className) {
    made.className = className;
  }
  made.append(...content);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
export function linkButton(text, action) {
  const button = element('button.link', text);
  button.onclick = action;
  return button;
}

/**
 * Gives a list of choices these values. It is left alone if it has them, since that would close it while it is open.
 * @param {HTMLSelectElement} list
 * @param {string[]} values
 * @param {string} chosen
 * @param {string} [none] the text of a first choice, whose value is empty
 */
export function offer(list, values, chosen, none) {
  const options = [...(none ? [new Option(none, '')] : []), ...values.map((value) => new Option(value, value))];
  if (options.length !== list.length || options.some((option, i) => option.value !== list.options[i].value)) {
    list.replaceChildren(...options);
  }
  if (list.value !== chosen) {
    list.value = chosen;
  }
}
