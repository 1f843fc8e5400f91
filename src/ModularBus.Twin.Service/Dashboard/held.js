// Plans that wait for the operator, and slots that could not be planned.
import { act, api, badge, byId, clockOf, count, html, keep, number, say, setText, settingsIn, slotPath } from './page.js';

const REASONS_SHOWN = 3;

function card(slot, policy) {
  const result = html('p', { role: 'status' });
  const settings = html('input', { name: 'set', value: slot.set.join(' '), placeholder: 'transfers.slackMinutes=3', spellcheck: 'false' });
  const send = (button, route, body) => act(button, result, async () => {
    await api(`${slotPath(slot)}/${route}`, { method: 'POST', body });
    byId('held-title').focus();
  });
  const decision = (route, label, style, sure = () => true) => html('button', {
    type: 'button', class: style, 'data-action': route, onclick: event => sure() && send(event.target, route, { revision: slot.revision }),
  }, label);
  const replan = event => {
    event.preventDefault();
    send(event.submitter, 'replan', { set: settingsIn(settings.value) });
  };
  const signed = (value, digits) => `${value < 0 ? '−' : '+'}${number(Math.abs(value), digits)}`;
  const remedy = ({ name, description, set, gate, extraCost, extraServed }) => html('button', {
    type: 'button', class: `remedy${gate.status === 'passed' ? ' passes' : ''}`, 'data-remedy': name,
    onclick: event => send(event.currentTarget, `remedies/${name}`, { revision: slot.revision }),
  }, description, html('small', {},
    `${gate.status === 'passed' ? 'Passed the gate when tried' : `Helped, but left ${count(gate.reasons.length, 'check')} unpassed`}. `
    + `Cost ${signed(extraCost, 2)}, riders served ${signed(extraServed, 1)}. ${set.join(' ')}`));
  const remedies = () => slot.remedies?.length
    ? [html('h4', {}, 'Tested remedies'), ...slot.remedies.map(remedy)]
    : html('p', { class: 'note' }, slot.remedies ? 'None of the remedies that were tried helps.' : 'Remedies are being tried…');
  const list = reasons => html('ul', {}, reasons.map(reason => html('li', {}, reason)));
  const [reasons, held] = [slot.gate?.reasons ?? [], slot.state === 'held'];
  if (slot.problem) say(result, `Planning failed. ${slot.problem}`, 'bad');
  return html('article', { class: `card ${slot.state}`, tabindex: -1 },
    html('div', { class: 'row' },
      html('h3', {}, `${slot.slot} on ${slot.date}`),
      badge(slot.state),
      held && html('span', { class: 'note' },
        `${number(slot.plan.served, 1)} of ${count(slot.plan.riders, 'rider')} served on ${count(slot.plan.buses, 'bus', 'buses')}. `
        + `If nobody decides by ${clockOf(slot.decisionDueAt)}, it is ${policy === 'release' ? 'released' : 'cancelled'}.`),
      held && html('a', { href: `${slotPath(slot)}/report` }, 'Report')),
    held && list(reasons.slice(0, REASONS_SHOWN)),
    reasons.length > REASONS_SHOWN
      && html('details', {}, html('summary', {}, count(reasons.length - REASONS_SHOWN, 'more reason')), list(reasons.slice(REASONS_SHOWN))),
    held && remedies(),
    html('form', { onsubmit: replan },
      held && decision('release', `Release ${slot.slot} as it is`, ''),
      html('label', {}, 'Other settings, as KEY=VALUE', settings),
      html('button', { 'data-action': 'replan' }, 'Plan again'),
      held && decision('cancel', 'Cancel departure', '', () => confirm(`Run no bus at ${slot.slot}? This cannot be undone.`))),
    result);
}

export function showHeld({ status, day }) {
  const failed = day.slots.filter(slot => slot.state === 'failed' && Date.parse(slot.decisionDueAt) > Date.parse(status.now));
  const slots = [...status.held, ...failed];
  const byPolicy = day.slots.filter(slot => slot.decidedBy === 'policy').length;
  byId('held-note').className = 'note';
  setText(byId('held-note'), (slots.length
    ? `${count(slots.length, 'slot waits', 'slots wait')} for you.`
    : 'No plan is held. A plan that does not pass its gate waits here for you.')
    + (byPolicy ? ` The policy has decided on ${count(byPolicy, 'held plan')} of ${day.date}.` : ''));
  keep(byId('held'), slots, slotPath, slot => [slot.state, slot.revision, slot.problem, slot.remedies], slot => card(slot, status.heldPlans));
}
