// Taking a module out or closing a link, with the twin's forecast first, and the troubles that are standing.
import { act, api, byId, clockOf, html, keep, number, offer, say, stationNames } from './page.js';

const form = byId('trouble');
const result = byId('trouble-result');
const range = ({ mean, least, most }) => `${number(mean, 1)}${least < most ? ` (${least} to ${most})` : ''}`;
const FIGURES = [
  ['Riders at risk in the plan', outcome => number(outcome.totals.atRisk)],
  ['… of them without a seat', outcome => number(outcome.totals.withoutSeat)],
  ['Modules with a duty', outcome => number(outcome.totals.modules)],
  ['Promises kept, simulated', outcome => range(outcome.forecast.promiseKept)],
  ['Stranded, simulated', outcome => range(outcome.forecast.stranded)],
  ['Cost, simulated', outcome => number(outcome.forecast.cost.mean)],
];

let path = null;

function request() {
  const { kind, module, link, until } = Object.fromEntries(new FormData(form));
  const [from, to] = kind === 'link' ? JSON.parse(link) : [];
  return { ...kind === 'link' ? { from, to } : { module: Number(module), brokeDown: kind === 'broken' }, until: until || null };
}

function forget() {
  byId('trouble-table').replaceChildren();
  say(result, '');
  const isLink = form.elements.kind.value === 'link';
  form.elements.link.parentElement.hidden = !isLink;
  form.elements.module.parentElement.hidden = isLink;
}

async function foresee() {
  const [body, day] = [request(), path];
  const deed = body.from ? 'Close the link' : `Take module ${body.module} out`;
  forget();
  say(result, 'Planning again, and simulating the rest of the day…', 'plain');
  const { baseline, changed } = await api(`${day}/what-if`, { method: 'POST', body });
  const carryOut = async () => {
    await api(`${day}/disruptions`, { method: 'POST', body });
    forget();
    say(result, 'Done. The dispatcher has planned again.', 'good');
    form.querySelector('button').focus();
  };
  say(result, `Nothing has changed yet. These are the whole day's riders so far, on ${changed.forecast.replications} simulated days.`, 'plain');
  byId('trouble-table').replaceChildren(
    html('table', {},
      html('thead', {}, html('tr', {}, ['Figure', 'As it is', 'Changed'].map(name => html('th', { scope: 'col' }, name)))),
      html('tbody', {}, FIGURES.map(([name, figure]) => html('tr', {},
        html('th', { scope: 'row', class: 'words' }, name), html('td', {}, figure(baseline)), html('td', {}, figure(changed)))))),
    html('button', { type: 'button', class: 'primary', onclick: event => act(event.target, result, carryOut) }, deed));
}

export function showTrouble({ day, network }) {
  path = `/api/days/${day.date}`;
  const names = stationNames(network);
  const between = ({ from, to }) => `${names.get(from)} – ${names.get(to)}`;
  offer(form.elements.module, day.duties.map(({ module }) => [`${module}`, `Module ${module}`]));
  if (form.elements.link.length === 0) {
    const once = new Map(network.links.map(link => [JSON.stringify([link.from, link.to].sort()), link]));
    offer(form.elements.link, [...once.values()].map(link => [JSON.stringify([link.from, link.to]), between(link)])
      .sort(([, one], [, other]) => one.localeCompare(other)));
  }

  const lasting = ({ since, until }) => `since ${clockOf(since)}, ${until ? `until ${clockOf(until)}` : 'for the rest of the day'}`;
  const standing = [
    ...day.outages.map(outage => [`outages/${outage.module}`, `Module ${outage.module} is out ${lasting(outage)}.`, 'Put it back']),
    ...day.closures.map(closure => [`closures/${closure.number}`, `${between(closure)} is closed ${lasting(closure)}.`, 'Open it']),
  ];
  keep(byId('troubles'), standing, ([route]) => route, each => [path, each], ([route, text, deed]) =>
    html('article', { class: 'card failed heading', tabindex: -1 }, html('p', {}, text), html('button', {
      type: 'button', onclick: event => act(event.target, result, () => api(`${path}/${route}`, { method: 'DELETE' })),
    }, deed)));
}

form.addEventListener('input', forget);
form.addEventListener('submit', event => {
  event.preventDefault();
  if (form.elements.kind.value !== 'link' && !form.elements.module.value) say(result, 'No module has a duty on this day.', 'plain');
  else act(form.querySelector('button'), result, foresee);
});
