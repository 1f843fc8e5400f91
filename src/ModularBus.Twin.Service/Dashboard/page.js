// What every part of the dashboard uses. Text always enters the page as text, never as markup.

export const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(child => child !== null && child !== undefined && child !== false));
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const number = (value, digits = 0) => value === null || value === undefined
  ? '–'
  : value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const count = (value, one, many = `${one}s`) => `${number(value)} ${value === 1 ? one : many}`;

export const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

/** The hour and minute of a time from the API, which is already in the service's zone. */
export const clockOf = time => time.slice(11, 16);

export const badge = (state, tone) => html('span', { class: `badge ${tone || state}` }, state.replace(/[A-Z]/g, letter => ` ${letter.toLowerCase()}`));

/** One entry of a chart's legend. */
export const key = (mark, label) => html('span', {}, svg('svg', { width: 14, height: 14, 'aria-hidden': true }, mark), label);

export const stationNames = network => new Map(network.stations.map(station => [station.id, station.name]));

export const slotPath = slot => `/api/slots/${slot.date}/${encodeURIComponent(slot.slot)}`;

/** Splits "a=1 b=[1, 2]" before each KEY=. */
export const settingsIn = text => text.trim().split(/\s+(?=[\w.[\]]+=)/).filter(Boolean);

/** Leaves unchanged text alone, so that a screen reader does not read it out again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

export function say(element, text, tone) {
  element.className = text ? `notice ${tone}` : '';
  setText(element, text);
}

/** Calls the API. A refusal is thrown with its own explanation and status. */
export async function api(path, { method = 'GET', body, headers = {} } = {}) {
  const response = await fetch(location.origin + path, {
    method,
    headers: body ? { 'Content-Type': 'application/json', ...headers } : headers,
    body: body && JSON.stringify(body),
  }).catch(() => { throw new Error('The service does not answer.'); });
  const document = await response.json().catch(() => ({}));
  if (response.ok) return document;
  throw Object.assign(new Error(document.detail ?? `The service answered ${response.status}.`), { status: response.status });
}

/** Runs a button's action once at a time, and shows its failure. The button is not disabled, which would lose the focus. */
export async function act(button, result, action) {
  if (button.ariaDisabled === 'true') return;
  button.ariaDisabled = 'true';
  try {
    await action();
  } catch (failure) {
    say(result, failure.message, 'bad');
  } finally {
    button.ariaDisabled = null;
    dispatchEvent(new Event('acted'));
  }
}

/** Shows one element for each item, and rebuilds only those whose version has changed: focus and typing survive an update. */
export function keep(parent, items, keyOf, versionOf, build) {
  const old = new Map([...parent.children].map(child => [child.dataset.key, child]));
  const wanted = items.map(item => {
    const [name, version] = [keyOf(item), JSON.stringify(versionOf(item))];
    const standing = old.get(name);
    if (standing?.dataset.version === version) return standing;
    const fresh = build(item);
    Object.assign(fresh.dataset, { key: name, version });
    const hadFocus = standing?.contains(document.activeElement);
    const edited = [...standing?.querySelectorAll('input') ?? []].filter(input => input.value !== input.defaultValue);
    const focused = hadFocus && document.activeElement.matches('input') && `[name=${document.activeElement.name}]`;
    standing?.replaceWith(fresh);
    edited.forEach(input => Object.assign(fresh.querySelector(`[name=${input.name}]`) ?? {}, { value: input.value }));
    if (hadFocus) (fresh.querySelector(focused || 'a, button') ?? fresh).focus();
    return fresh;
  });
  const staying = new Set(wanted);
  [...parent.children].filter(child => !staying.has(child)).forEach(child => child.remove());
  wanted.forEach((child, index) => parent.children[index] === child || parent.insertBefore(child, parent.children[index] ?? null));
}

/** Shows the figures at the top of the page, each as [name, value, note, tone]. */
export const setTiles = tiles => byId('tiles').replaceChildren(...tiles.map(([name, value, note, tone]) =>
  html('div', { class: tone || '' }, html('dt', {}, name), html('dd', {}, html('b', {}, value), note))));

/** Shows what must not be overlooked above everything else, or nothing. */
export function setAlarm(text) {
  byId('alarm').hidden = !text;
  setText(byId('alarm'), text || '');
}

/** Sets a list's choices from [value, label] pairs. */
export const offer = (select, choices) =>
  keep(select, choices, ([value]) => value, choice => choice, ([value, label]) => html('option', { value }, label));
