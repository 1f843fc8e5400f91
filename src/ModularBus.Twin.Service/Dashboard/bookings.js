// The booking form, and the bookings made in this tab.
import { act, api, badge, byId, clockOf, count, html, keep, offer, say, stationNames } from './page.js';

const MOST_SHOWN = 5;
const form = byId('book');
let ids = JSON.parse(sessionStorage.getItem('bookings') ?? '[]');
let attempt = null;
let service = null;

function remember(wanted) {
  ids = [...new Set(wanted)].slice(0, MOST_SHOWN);
  sessionStorage.setItem('bookings', JSON.stringify(ids));
}

async function book() {
  const { origin, destination, time, asked, riders } = Object.fromEntries(new FormData(form));
  const when = service.status.horizon === 'slot' ? { time } : asked ? { time: asked, date: service.day.date } : { time: service.status.now };
  const body = { origin, destination, ...when, riders: Number(riders) };

  // A second try after a lost answer carries the same key, and so cannot book twice.
  const entered = JSON.stringify([...new FormData(form)]);
  if (attempt?.text !== entered) {
    attempt = { text: entered, body, key: crypto.getRandomValues(new Uint32Array(4)).join('-') };
  }
  const booking = await api('/api/bookings', { method: 'POST', body: attempt.body, headers: { 'Idempotency-Key': attempt.key } })
    .catch(failure => {
      if (failure.status < 500) attempt = null;
      throw failure;
    });
  attempt = null;
  remember([booking.id, ...ids]);
  const refused = booking.status === 'unserved';
  say(byId('book-result'), `${refused ? 'No ride' : 'Booked'} for ${booking.slot} on ${booking.date}.`, refused ? 'warning' : 'good');
}

function expected({ stage, rides: [{ legs }] }) {
  const [board, alight] = [clockOf(legs[0].expectedDepart), clockOf(legs.at(-1).expectedArrive)];
  return stage === 'delivered' ? `Delivered at ${alight}.`
    : stage === 'aboard' ? `Under way, and expected at ${alight}.`
    : `Module ${legs[0].bus} is expected at ${board}, to arrive at ${alight}.`;
}

function card(booking, names, now) {
  const path = `/api/bookings/${booking.id}`;
  const result = html('p', { role: 'status' });
  const button = (label, route, method, style = '') => html('button', {
    type: 'button', class: style, onclick: event => act(event.target, result, () => api(path + route, { method })),
  }, label);
  const [mayAnswer, mayCancel] = choices(booking, now);
  return html('article', { class: 'card', tabindex: -1 },
    html('div', { class: 'row' },
      html('h3', {}, `${booking.slot}, ${names.get(booking.origin) ?? booking.origin} to ${names.get(booking.destination) ?? booking.destination}`),
      badge(booking.status),
      html('span', { class: 'note' }, count(booking.riders, 'rider'), booking.reference && `, no. ${booking.reference}`)),
    booking.status !== 'cancelled' && html('p', {}, booking.answer?.message ?? 'The answer comes once this slot is planned and released.'),
    booking.answer?.stage && booking.answer.served && html('p', { class: 'note' }, expected(booking.answer)),
    (mayAnswer || mayCancel) && html('div', { class: 'row' },
      mayAnswer && button('Accept transfer', '/accept', 'POST', 'primary'),
      mayAnswer && button('Decline', '/decline', 'POST'),
      mayCancel && button('Cancel booking', '', 'DELETE')),
    result);
}

const choices = (booking, now) => [
  booking.status === 'offered' && now < Date.parse(booking.answer.offer.answerBy),
  !['cancelled', 'declined', 'unserved'].includes(booking.status)
    && (booking.reference ? booking.answer.stage === 'waiting' : now < Date.parse(booking.time)),
];

export async function showBookings(state) {
  const { status, network, open } = service = state;
  const names = stationNames(network);
  const { origin, destination, time } = form.elements;
  const isFirstTime = destination.length === 0;
  [origin, destination].forEach(select => offer(select, [...names]));
  if (isFirstTime) destination.selectedIndex = names.size - 1;

  // A departure that the rider has picked stays in the list once it closes: the refusal says so, where a quiet change would not.
  const picked = time.dataset.picked === time.value && !open.some(slot => slot.time === time.value);
  offer(time, [
    ...picked ? [[time.value, `${time.value.slice(11, 16)} (closed)`]] : [],
    ...open.map(slot => [slot.time, slot.date === status.date ? slot.slot : `${slot.slot} on ${slot.date}`]),
  ]);

  const gone = id => failure => failure.status === 404 ? remember(ids.filter(other => other !== id)) : Promise.reject(failure);
  const bookings = (await Promise.all(ids.map(id => api(`/api/bookings/${id}`).catch(gone(id))))).filter(Boolean);
  const now = Date.parse(status.now);
  keep(byId('bookings'), bookings, booking => booking.id, booking => [booking, choices(booking, now)], booking => card(booking, names, now));
}

export function startBookings() {
  form.elements.time.addEventListener('change', ({ target }) => { target.dataset.picked = target.value; });
  form.addEventListener('submit', event => {
    event.preventDefault();
    act(form.querySelector('button'), byId('book-result'), book);
  });
}
