// Each module's duty as a row of time, with a line at the present.
import { byId, clockOf, html, key, setText, svg } from './page.js';

const [HOUR, ROW, LEFT, TOP] = [3_600_000, 18, 30, 20];
const ACTIVITIES = { carrying: 'riders aboard', drivingEmpty: 'driving empty', pausing: 'break or recharge' };

const [holder, toggle] = [byId('timeline'), byId('whole-day')];
let wholeDay = false;
let drawn = null;

/** The hours shown: those around now while the day runs, and else all that its duties last. */
function span(duties, now, width) {
  const times = duties.flatMap(({ stretches }) => [stretches[0].from, stretches.at(-1).until]).map(Date.parse);
  const [first, last] = [Math.min(...times), Math.max(...times)];
  const isRunning = first - HOUR < now && now < last;
  toggle.hidden = !isRunning;
  const start = Math.floor(now / (HOUR / 2)) * (HOUR / 2);
  return isRunning && !wholeDay
    ? width < 600 ? [start - HOUR / 2, start + 1.5 * HOUR] : [start - 1.5 * HOUR, start + 2.5 * HOUR]
    : [first - HOUR / 6, last + HOUR / 6];
}

export function showTimeline({ status, day }) {
  setText(toggle, wholeDay ? 'Around now' : 'Whole day');
  if (day.duties.length === 0) {
    [drawn, toggle.hidden] = [null, true];
    holder.replaceChildren(html('p', { class: 'empty' }, day.totals.bookings > day.totals.refused && day.totals.modules
      ? 'This day\'s bookings have been deleted, and only its totals are kept.'
      : 'No module has a duty on this day yet. The first promise starts one.'));
    return;
  }

  const width = holder.clientWidth;
  const [from, until] = span(day.duties, Date.parse(status.now), width);
  const height = TOP + ROW * day.duties.length;
  const x = time => LEFT + (width - LEFT) * Math.min(1, Math.max(0, (time - from) / (until - from)));
  const bar = (style, y, start, end, title) => end > from && start < until
    && svg('rect', { class: style, x: x(start), y: y + 3, width: Math.max(1, x(end) - x(start)), height: ROW - 6, rx: 2 }, svg('title', {}, title));

  // Labels are on the service's clock, whatever the browser's zone.
  const sample = day.duties[0].stretches[0].from;
  const offset = Date.parse(`${sample.slice(0, 19)}Z`) - Date.parse(sample);
  const step = HOUR * ([0.25, 0.5, 1, 2, 3, 6].find(hours => (width - LEFT) * hours * HOUR / (until - from) > 56) ?? 12);
  const ticks = [];
  for (let time = Math.ceil((from + offset) / step) * step - offset; x(time) < width - 18; time += step) ticks.push(time);

  const row = ({ module, stretches }, index) => {
    const y = TOP + ROW * index;
    return svg('g', {},
      svg('text', { x: LEFT - 8, y: y + 13, 'text-anchor': 'end' }, module),
      stretches.map(({ activity, from: start, until: end }) =>
        bar(activity, y, Date.parse(start), Date.parse(end), `Module ${module}, ${clockOf(start)} to ${clockOf(end)}: ${ACTIVITIES[activity]}`)),
      day.outages.filter(outage => outage.module === module)
        .map(outage => bar('outage', y, Date.parse(outage.since), outage.until ? Date.parse(outage.until) : until, `Module ${module} is out`)),
      day.atRisk.filter(risk => risk.module === module && Date.parse(risk.promise.arriveBy) < until).map(risk =>
        svg('circle', { class: 'risk', cx: x(Date.parse(risk.promise.arriveBy)), cy: y + ROW / 2, r: 4 }, svg('title', {}, `No. ${risk.reference} is at risk`))));
  };
  const line = svg('line', { class: 'now', y1: TOP - 4, y2: height });
  const swatch = style => svg('rect', { class: style, y: 2, width: 14, height: 10, rx: 2 });
  holder.replaceChildren(
    svg('svg', { width: '100%', height, role: 'img', 'aria-label': `The duties of ${day.duties.length} modules` },
      ticks.flatMap(time => [
        svg('line', { class: 'grid', x1: x(time), x2: x(time), y1: TOP - 4, y2: height }),
        svg('text', { x: x(time), y: 11, 'text-anchor': 'middle' }, new Date(time + offset).toISOString().slice(11, 16)),
      ]),
      day.duties.map(row),
      line),
    html('p', { class: 'note legend' },
      html('span', {}, 'A row is a module.'),
      Object.entries(ACTIVITIES).map(([style, label]) => key(swatch(style), label)),
      key(swatch('outage'), 'out of service'),
      key(svg('circle', { class: 'risk', cx: 7, cy: 7, r: 4 }), 'promise at risk')));
  drawn = { line, x, from, until };
}

export function moveNow(now) {
  drawn?.line.setAttribute('display', drawn.from < now && now < drawn.until ? 'inline' : 'none');
  drawn?.line.setAttribute('transform', `translate(${drawn.x(now)})`);
}

toggle.addEventListener('click', () => {
  wholeDay = !wholeDay;
  dispatchEvent(new Event('acted'));
});
