// The what-if form and its answer.
import { act, api, byId, html, number, offer, say, settingsIn, slotPath } from './page.js';

const form = byId('what-if');

const FIGURES = [
  ['Riders', outcome => number(outcome.plan.riders)],
  ['Buses', outcome => number(outcome.plan.buses)],
  ['Served, simulated', outcome => number(outcome.forecast.served.mean, 1)],
  ['Transfers, simulated', outcome => number(outcome.forecast.transfers.mean, 1)],
  ['Cost, simulated', outcome => number(outcome.forecast.cost.mean, 2)],
  ['Plan', outcome => outcome.plan.cutShort ? 'cut short' : outcome.plan.status],
  ['Gate', outcome => outcome.gate.status],
];

async function ask() {
  const { slot, demand, set } = Object.fromEntries(new FormData(form));
  byId('what-if-table').replaceChildren();
  say(byId('what-if-result'), 'Planning and simulating…', 'plain');
  const answer = await api(`${slot}/what-if`, { method: 'POST', body: { set: settingsIn(set), scenarioDemand: demand === 'scenario' } });
  say(byId('what-if-result'), `${answer.slot} with ${set}. ${answer.changed.gate.verdict}`, 'plain');
  byId('what-if-table').replaceChildren(html('table', {},
    html('thead', {}, html('tr', {}, ['Figure', 'As it is', 'Changed'].map(name => html('th', { scope: 'col' }, name)))),
    html('tbody', {}, FIGURES.map(([name, figure]) =>
      html('tr', {}, html('th', { scope: 'row' }, name), html('td', {}, figure(answer.baseline)), html('td', {}, figure(answer.changed)))))));
}

export function showWhatIf({ day }) {
  const select = form.elements.slot;
  const before = select.value;
  offer(select, day.slots.map(slot => [slotPath(slot), slot.slot]));
  const likeliest = day.slots.findLast(slot => slot.plan) ?? day.slots.find(slot => slot.riders);
  if (select.value !== before && likeliest) select.value = slotPath(likeliest);
}

form.addEventListener('submit', event => {
  event.preventDefault();
  act(form.querySelector('button'), byId('what-if-result'), ask);
});
