// Reads the service's state whenever an event says that it has changed, and hands it to each part of the page.
import { api, act, byId, setText } from './page.js';
import { showBookings, startBookings } from './bookings.js';
import { showTransfers, showWillingness } from './charts.js';
import { showDay } from './day.js';
import { showHeld } from './held.js';
import { moveBuses, showMap } from './map.js';
import { showSlots, showTiles } from './slots.js';
import { moveNow, showTimeline } from './timeline.js';
import { showTrouble } from './trouble.js';
import { showWhatIf } from './what-if.js';

const LEAST_PAUSE_MS = 250;
const POLL_MS = 3000;
const PARTS = {
  slot: [showTiles, showMap, showTransfers, showWillingness, showHeld, showSlots, showWhatIf],
  day: [showDay, showMap, showTimeline, showWillingness, showTrouble],
};

let state = null;
let chosenDay = null;
let resumeSpeed = 1;
let reading = false;
let outdated = false;

async function read() {
  const status = await api('/api/status');
  const readAt = performance.now();
  const slotsOn = date => api(`/api/slots?limit=2000&date=${date}`);
  const [day, willingness, { buses }, network] = await Promise.all([
    status.horizon === 'day' ? api(`/api/days/${chosenDay ?? status.date}`) : slotsOn(chosenDay ?? status.date),
    api('/api/willingness'),
    api('/api/buses?limit=2000'),
    state?.online ? state.network : api('/api/network'),
  ]);
  const next = status.nextOpenSlot;
  const isOpen = slot => slot.state === 'open';
  const bookable = next && !day.slots.some(isOpen) ? await slotsOn(next.date) : day;
  return { status, readAt, day, willingness, buses, network, online: true, open: bookable.slots?.filter(isOpen) ?? [] };
}

async function refresh() {
  outdated = true;
  if (reading) return;
  reading = true;
  while (outdated) {
    outdated = false;
    try {
      state = await read();
      show();
      await showBookings(state);
    } catch (failure) {
      if (state) state.online = false;
      const shown = state ? ` What is shown is from ${state.status.now.slice(11, 16)}.` : '';
      setText(byId('offline'), `${failure.message}${shown} Trying again…`);
    }
    byId('offline').hidden = Boolean(state?.online);
    document.body.classList.toggle('stale', !state?.online);
    await new Promise(resolve => setTimeout(resolve, LEAST_PAUSE_MS));
  }
  reading = false;
}

function show() {
  const { status, day } = state;
  const pace = status.speed === null ? '' : status.speed === 0 ? ' The clock is paused.' : ` The clock is simulated, at ${status.speed}×.`;
  document.title = `${status.held.length ? `(${status.held.length} held) ` : ''}${status.scenario} · ModularBus.Twin`;
  document.body.dataset.horizon = status.horizon;
  byId('willingness-section').hidden = status.horizon === 'day' && state.willingness.answers === 0;
  const heading = byId(`${status.horizon}-heading`);
  if (!heading.contains(byId('day-choice'))) heading.append(byId('day-choice'));
  setText(byId('scenario'), status.scenario);
  setText(byId('mode'), (status.source === 'simulated' ? 'Demo: riders and outcomes are simulated.' : 'Outcomes are as observed.') + pace);
  setText(byId('zone'), status.zone);
  setText(byId('pause'), status.speed === 0 ? 'Resume' : 'Pause');
  byId('clock-controls').hidden = status.speed === null;
  resumeSpeed = status.speed || resumeSpeed;
  byId('drift').hidden = !day.drift;
  setText(byId('drift'), day.drift ? `Drift. ${day.drift.message}` : '');
  byId('follow').hidden = day.date === status.date;
  if (document.activeElement !== byId('day')) byId('day').value = day.date;
  PARTS[status.horizon].forEach(part => part(state));
  tick();
}

/** Moves the clock and the buses on between readings. */
function tick() {
  if (!state?.online) return;
  const { now, speed } = state.status;
  const passed = (performance.now() - state.readAt) * (speed ?? 1);
  const local = new Date(Date.parse(`${now.slice(0, 19)}Z`) + passed);
  setText(byId('time'), local.toISOString().slice(11, 16));
  setText(byId('today'), local.toUTCString().slice(0, 16));
  moveBuses(Date.parse(now) + passed);
  moveNow(Date.parse(now) + passed);
}

function listen() {
  new BroadcastChannel('events').addEventListener('message', refresh);
  if ('SharedWorker' in window) new SharedWorker(`${location.origin}/assets/events.js`);
}

const setClock = (button, body) => act(button, byId(state.status.horizon === 'day' ? 'trouble-result' : 'held-note'), () => api('/api/clock', { method: 'POST', body }));
byId('pause').addEventListener('click', event => setClock(event.target, { speed: state.status.speed === 0 ? resumeSpeed : 0 }));
byId('skip').addEventListener('click', event => setClock(event.target, { now: state.status.nextOpenSlot?.closesAt }));
byId('day').addEventListener('change', ({ target }) => {
  chosenDay = target.validity.valid && target.value && target.value !== state?.status.date ? target.value : null;
  refresh();
});
byId('follow').addEventListener('click', () => {
  chosenDay = null;
  byId('day').focus();
  refresh();
});
addEventListener('acted', refresh);
addEventListener('resize', () => state && show());

// An empty slot closes without an event, the stream may be refused, and a browser may lack shared workers, so the state is
// also read at intervals.
setInterval(refresh, POLL_MS);
setInterval(tick, matchMedia('(prefers-reduced-motion)').matches ? 1000 : 80);
startBookings();
listen();
refresh();
