// A shared worker that holds the one event stream of all the dashboard's tabs. A browser allows about six connections to a
// server, so a stream for each tab would leave none for anything else.
const RETRY_MS = 3000;

const tabs = new BroadcastChannel('events');

function listen() {
  const events = new EventSource(`${location.origin}/api/events`);
  for (const type of ['reset', 'day', 'slot', 'remedies', 'bookings', 'module', 'feedback', 'clock', 'error']) {
    events.addEventListener(type, () => tabs.postMessage(type));
  }

  // The browser reopens a stream that breaks, but not one that is refused.
  events.addEventListener('error', () => events.readyState === EventSource.CLOSED && setTimeout(listen, RETRY_MS));
}

listen();
