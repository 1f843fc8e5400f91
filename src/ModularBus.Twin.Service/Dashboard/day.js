// A whole day's totals, and its promises at risk.
import { byId, clockOf, count, html, keep, number, setAlarm, setText, setTiles, stationNames } from './page.js';

const MOST_SHOWN = 8;

const riskCells = (risk, names) => [
  html('th', { scope: 'row' }, `No. ${risk.reference}`),
  html('td', { class: 'words' }, `${names.get(risk.origin) ?? risk.origin} to ${names.get(risk.destination) ?? risk.destination}`),
  html('td', { class: 'extra' }, number(risk.riders)),
  html('td', {}, clockOf(risk.promise.arriveBy)),
  html('td', { class: 'off' }, risk.module === null
    ? risk.stage === 'stranded' ? 'stranded' : 'no seat'
    : risk.lateSeconds < 60 ? `${risk.lateSeconds} s late` : `${Math.round(risk.lateSeconds / 60)} min late`),
];

export function showDay({ day, network }) {
  const { totals, atRisk, outages, closures } = day;
  const share = (part, whole) => `${number(Math.floor(1000 * part / whole) / 10, 1)}%`;
  setTiles([
    ['Riders at risk', number(totals.atRisk), totals.atRisk ? `${number(totals.withoutSeat)} without a seat` : 'every promise ahead is kept',
      totals.withoutSeat ? 'bad' : totals.atRisk > 0 && 'warning'],
    ['Riders promised', number(totals.promised), `of ${number(totals.riders)} who booked for ${day.date}`],
    ['Refused', number(totals.refused), totals.riders ? `${share(totals.refused, totals.riders)} of riders` : 'nobody has booked yet'],
    totals.delivered
      ? ['Delivered as promised', share(totals.delivered - totals.deliveredLate, totals.delivered),
        `${number(totals.deliveredLate)} late, of ${number(totals.delivered)}`]
      : ['Delivered as promised', '–', 'nobody is delivered yet'],
    ['Modules with a duty', number(totals.modules), `${number(totals.moduleKm)} km in all`],
  ]);
  setAlarm([
    totals.withoutSeat && `${count(totals.withoutSeat, 'rider holds', 'riders hold')} a promise and no seat.`,
    outages.length && `${count(outages.length, 'module is', 'modules are')} out.`,
    closures.length && `${count(closures.length, 'link is', 'links are')} closed.`,
  ].filter(Boolean).join(' '));

  const names = stationNames(network);
  byId('risks').closest('table').hidden = atRisk.length === 0;
  byId('risks-note').className = atRisk.length ? 'note' : 'empty';
  setText(byId('risks-note'), atRisk.length === 0
    ? 'No promise is at risk. One appears here when a delay, a fault or a closure makes the plan break it.'
    : `${atRisk.length > MOST_SHOWN ? `The first ${MOST_SHOWN}, of ${count(totals.atRisk, 'rider')} in all. ` : ''}`
      + 'The dispatcher keeps looking for a better plan, and each rider\'s answer says the same.');
  keep(byId('risks'), atRisk.slice(0, MOST_SHOWN), risk => `${risk.reference}`, risk => risk, risk => html('tr', {}, riskCells(risk, names)));
}
