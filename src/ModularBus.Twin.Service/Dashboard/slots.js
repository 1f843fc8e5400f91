// The day's totals and its table of slots.
import { badge, byId, clockOf, count, html, keep, number, setAlarm, setText, setTiles, slotPath, sum } from './page.js';

export const hasTransfers = slot => Number.isInteger(slot.realized?.transfers);

export function showTiles({ status, day }) {
  const released = day.slots.filter(slot => slot.plan && ['released', 'completed'].includes(slot.state));
  const riders = sum(released, slot => slot.plan.riders);
  const share = served => `${number(100 * sum(released, served) / riders)}%`;
  const known = day.slots.filter(hasTransfers);
  const next = status.nextOpenSlot;
  const gated = day.slots.filter(slot => slot.gate);
  const despite = day.slots.filter(slot => slot.releasedDespiteGate);
  const passed = gated.filter(slot => slot.gate.status === 'passed').length;
  const unattended = despite.filter(slot => slot.decidedBy === 'policy').length;
  setAlarm(despite.length && `${count(despite.length, 'plan')} of ${released.length} released on ${day.date} had not passed the gate`
    + `${unattended ? `, and nobody decided on ${unattended === despite.length ? despite.length === 1 ? 'it' : 'them' : unattended}` : ''}. `
    + `The latest, ${despite.at(-1).slot}: ${despite.at(-1).gate.reasons[0]}`);
  setTiles([
    gated.length
      ? ['Plans that passed the gate', `${passed} of ${gated.length}`,
        despite.length ? `${despite.length} released without passing` : passed < gated.length ? 'the others are not released' : `on ${day.date}`,
        despite.length ? 'bad' : passed < gated.length && 'warning']
      : ['Plans that passed the gate', '–', 'no slot is planned yet'],
    ['Riders booked', number(sum(day.slots, slot => slot.riders)), `on ${day.date}`],
    riders
      ? ['Served, predicted', share(slot => slot.plan.served),
        `${share(slot => slot.forecast.served.mean)} forecast, in ${count(released.length, 'released slot')}`]
      : ['Served, predicted', '–', 'no plan is released yet'],
    known.length
      ? [`Transfers, ${status.source}`, number(sum(known, slot => slot.realized.transfers)),
        `${number(sum(known, slot => slot.plan.transfers))} predicted, ${number(sum(known, slot => slot.forecast.transfers.mean))} forecast`]
      : [`Transfers, ${status.source}`, '–', 'none are known yet'],
    ['Next open slot', next?.slot ?? '–', next ? `${next.date === status.date ? '' : `on ${next.date}, `}closes at ${clockOf(next.closesAt)}` : ''],
  ]);
}

function remark(slot) {
  if (slot.decidedBy && slot.decidedBy !== 'gate') return `by ${slot.decidedBy}`;
  return slot.state === 'closed' && slot.riders ? 'planning' : '';
}

function row(slot) {
  const { plan, realized } = slot;
  const extra = text => html('td', { class: 'extra' }, text);
  return html('tr', {},
    html('th', { scope: 'row' }, slot.slot),
    html('td', {}, badge(slot.state, slot.releasedDespiteGate && 'bad'), html('small', {}, remark(slot))),
    html('td', { title: slot.gate?.verdict ?? '' }, slot.gate ? badge(slot.gate.status) : '–'),
    html('td', {}, number(slot.riders)),
    extra(number(plan?.served, 1)),
    extra(number(plan?.buses)),
    extra(number(plan?.transfers, 1)),
    realized?.drift
      ? html('td', { class: 'off', title: 'Outside the forecast range' }, `! ${realized.transfers}`)
      : html('td', {}, number(realized?.transfers)),
    extra(number(plan?.cost, 2)),
    html('td', {}, plan ? html('a', { href: `${slotPath(slot)}/report`, 'aria-label': `Open the report on ${slot.slot}` }, 'Open') : '–'));
}

export function showSlots({ status, day }) {
  setText(byId('realized-source'), status.source);
  keep(byId('slots'), day.slots, slot => slot.slot, slot => slot, row);
}
