// The network, and each bus where its timetable and its latest reported delay put it.
import { byId, count, setText, svg } from './page.js';

const COLOURS = ['#0072b2', '#009e73', '#7a4fb5', '#b8860b', '#c2408a', '#3a9fd0', '#55661f', '#8c4a2f'];
const [MOST_HEIGHT, MARGIN, MODULE, MOST_CLEARED] = [380, 30, 10, 100];

const map = byId('map');
let drawn = {};
let moving = [];

/**
 * Puts each name on the side of its station that is clearest of roads, where buses run, and that no other name has taken. It is
 * left out where there is none.
 */
function labels(stations, roads, width) {
  const taken = stations.map(({ x, y }) => [x - 5, y - 5, x + 5, y + 5]);
  const driven = stations.length > MOST_CLEARED ? [] : roads.flatMap(([from, to]) => {
    const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 5) || 1;
    return Array.from({ length: steps + 1 }, (_, step) => [from.x + (to.x - from.x) * step / steps, from.y + (to.y - from.y) * step / steps]);
  });
  const crossings = ([left, top, right, bottom]) =>
    driven.filter(([x, y]) => x > left - MODULE && x < right + MODULE && y > top - 7 && y < bottom + 7).length;
  return stations.flatMap(({ x, y, name }) => {
    const wide = name.length * 6.2;
    const [box] = [
      [-wide / 2, 8], [-wide / 2, -20], [16, -6], [-16 - wide, -6], [-6, 8], [6 - wide, 8], [-6, -20], [6 - wide, -20],
      [12, 8], [-12 - wide, 8], [12, -20], [-12 - wide, -20],
    ]
      .map(([left, top]) => [x + left, y + top, x + left + wide, y + top + 12])
      .filter(([left, top, right, bottom]) => left >= 0 && right <= width
        && taken.every(other => right < other[0] || left > other[2] || bottom < other[1] || top > other[3]))
      .sort((one, other) => crossings(one) - crossings(other));
    if (!box) return [];
    taken.push(box);
    return svg('text', { class: 'name', x: box[0] + wide / 2, y: box[1] + 10, 'text-anchor': 'middle' }, name);
  });
}

function drawNetwork(network, width) {
  const span = axis => [Math.min(...network.stations.map(at => at[axis])), Math.max(...network.stations.map(at => at[axis]))];
  const [[left, right], [top, bottom]] = [span('x'), span('y')];
  const scale = Math.min((width - 2 * MARGIN) / (right - left || 1), (MOST_HEIGHT - 2 * MARGIN) / (bottom - top || 1));
  const height = Math.max(innerWidth > 860 ? MOST_HEIGHT : 160, (bottom - top) * scale + 2 * MARGIN);
  const stations = network.stations.map(station => ({
    ...station, x: width / 2 + (station.x - (left + right) / 2) * scale, y: height / 2 + (station.y - (top + bottom) / 2) * scale,
  }));
  const places = new Map(stations.map(station => [station.id, station]));
  const [routes, buses] = [svg('g'), svg('g')];
  const road = ({ from, to }) => `M${places.get(from).x} ${places.get(from).y}L${places.get(to).x} ${places.get(to).y}`;
  map.setAttribute('height', height);
  map.replaceChildren(
    svg('path', { class: 'road', d: network.links.map(road).join('') }),
    routes,
    ...stations.map(({ x, y, name }) => svg('circle', { class: 'station', cx: x, cy: y, r: stations.length > 60 ? 2.5 : 4 }, svg('title', {}, name))),
    buses,
    ...labels(stations, network.links.map(({ from, to }) => [places.get(from), places.get(to)]), width));
  return { network, width, places, routes, buses };
}

/** The points that a bus passes from one stop to the next, each with the distance up to it. */
function way(stop, next) {
  let length = 0;
  return [stop.station, ...stop.via, next?.station].map(id => drawn.places.get(id)).filter(Boolean).map(({ x, y }, index, points) => (
    { x, y, length: length += index && Math.hypot(x - points[index - 1].x, y - points[index - 1].y) }));
}

function drawBus(bus, byDay) {
  const colour = COLOURS[(bus.bus - 1) % COLOURS.length];
  const late = Math.round((bus.lateSeconds ?? 0) / 60);
  const stops = bus.stops.filter(stop => stop.expectedArrive && drawn.places.has(stop.station)).map((stop, index, all) => ({
    ...stop, way: way(stop, all[index + 1]), arrive: Date.parse(stop.expectedArrive), depart: Date.parse(stop.expectedDepart),
  }));

  // The duties of a whole day would between them colour every road.
  const route = svg('g', {},
    !byDay && svg('polyline', { class: 'route', stroke: colour, points: stops.map(({ way: [{ x, y }] }) => `${x},${y}`).join(' ') }),
    stops.filter(stop => stop.incentive !== null).map(({ way: [{ x, y }] }) => svg('circle', { class: 'change', cx: x, cy: y, r: 8 })));
  const label = svg('text', { y: 3.5, 'text-anchor': 'middle' }, byDay && `${bus.bus}`);
  const block = bus.modules === 1 ? 1.7 * MODULE : MODULE;
  const body = svg('g', { class: 'bus' },
    svg('title', {}, `${byDay ? `Module ${bus.bus}` : `Bus ${bus.bus} of ${bus.slot}`}, ${bus.seats} seats${late > 0 ? `, ${late} min late` : ''}`),
    Array.from({ length: bus.modules }, (_, index) =>
      svg('rect', { x: (index - bus.modules / 2) * block, y: -6, width: block, height: 12, rx: 2.5, fill: colour })),
    label);
  return { stops, route, body, label, byDay };
}

export function showMap({ status, day, network, buses }) {
  if (drawn.network !== network || drawn.width !== map.clientWidth) drawn = drawNetwork(network, map.clientWidth);
  moving = buses.map(bus => drawBus(bus, status.horizon === 'day')).filter(bus => bus.stops.length > 1);
  const closed = (day.date === status.date && day.closures || []).map(({ from, to }) => [drawn.places.get(from), drawn.places.get(to)])
    .filter(ends => ends.every(Boolean)).map(([from, to]) => svg('line', { class: 'closed-link', x1: from.x, y1: from.y, x2: to.x, y2: to.y }));
  drawn.routes.replaceChildren(...closed, ...moving.map(bus => bus.route));
  drawn.buses.replaceChildren(...moving.map(bus => bus.body));
}

function along(points, share) {
  const length = share * points.at(-1).length;
  const next = Math.max(1, points.findIndex(point => point.length >= length));
  const [from, to] = [points[next - 1], points[next]];
  const part = (length - from.length) / (to.length - from.length || 1);
  return `${from.x + (to.x - from.x) * part} ${from.y + (to.y - from.y) * part}`;
}

export function moveBuses(now) {
  let running = 0;
  for (const { stops, route, body, label, byDay } of moving) {
    const next = stops.findIndex(stop => stop.arrive > now);
    route.setAttribute('display', next > 0 ? 'inline' : 'none');
    body.setAttribute('display', next > 0 ? 'inline' : 'none');
    if (next <= 0) continue;
    const [from, to] = [stops[next - 1], stops[next]];
    body.setAttribute('transform', `translate(${along(from.way, Math.max(0, (now - from.depart) / (to.arrive - from.depart || 1)))})`);
    if (byDay) body.setAttribute('class', `bus ${from.seatsHeld ? 'laden' : 'unladen'}`);
    else setText(label, String(from.seatsHeld));
    running++;
  }
  const waiting = moving.filter(bus => bus.stops[0].arrive > now).length;
  setText(byId('map-note'), !running ? `No bus is running.${waiting ? ` ${count(waiting, 'is', 'are')} about to start.` : ''}`
    : moving[0].byDay ? `${count(running, 'module')}, placed by plan and reported delay, each with its number. A dark one has riders aboard.`
    : `${count(running, 'bus', 'buses')}, placed by timetable and reported delay. A block is a module, a number the seats held on a bus, and a ring a transfer.`);
}
