// The minute that the clock shows, so many seconds into the service day. The timeline tells the time by it too.
function clockText(shifts, seconds) {
  const shift = shifts.findLast(change => change.from <= seconds) ?? shifts[0];
  const minutes = Math.floor((seconds + shift.by) / 60);
  return [Math.floor(minutes / 60), minutes % 60].map(part => String(part).padStart(2, "0")).join(":");
}

// Plays one simulated day on the map. Each frame is drawn from the time alone, so the slider can go either way.
(() => {
  const source = document.getElementById("replay-data");
  if (!source) return;
  const day = JSON.parse(source.textContent);
  const [stage, slider, play, speed, log, trouble] = ["stage", "time", "play", "speed", "log", "trouble"]
    .map(part => document.getElementById(`replay-${part}`));
  const write = (part, value) => document.getElementById(`replay-${part}`)?.replaceChildren(value.toLocaleString("en"));
  const colour = number => day.colours[(number - 1) % day.colours.length];
  const symbols = { transfer: "⇄", refusal: "✕", trouble: "!", couple: "+", part: "−" };
  const stands = ({ bus, marks }) => !bus && marks[0][1] === marks.at(-1)[1];
  const flashSeconds = 150;
  const logLines = 5;
  const mostLabels = 20;
  const mostParked = 8;
  const shown = new Map();
  let now = Number(slider.value);
  let frame = null;

  function element(tag, className, parent, text = "") {
    return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
  }

  function place(node, { x, y }) {
    node.style.left = `${100 * x / day.width}%`;
    node.style.top = `${100 * y / day.height}%`;
  }

  const clock = seconds => clockText(day.clockShifts, seconds);
  const describe = event => `${clock(event.seconds)} at ${day.names[event.station]}: ${event.text}`;

  // The place and heading at a share of a line, which lists x and y by turns.
  function along(line, share) {
    const step = at => [line[at + 2] - line[at], line[at + 3] - line[at + 1]];
    const lengths = Array.from({ length: line.length / 2 - 1 }, (_, piece) => Math.hypot(...step(2 * piece)));
    let left = share * lengths.reduce((sum, length) => sum + length);
    let piece = 0;
    while (piece < lengths.length - 1 && left > lengths[piece]) left -= lengths[piece++];
    const [[east, south], part] = [step(2 * piece), left / lengths[piece] || 0];
    return { x: line[2 * piece] + part * east, y: line[2 * piece + 1] + part * south, heading: Math.atan2(south, east) };
  }

  // A trip's marks are [seconds, station, riders aboard from then on].
  function whereIs({ marks }) {
    const index = marks.findLastIndex(mark => mark[0] <= now);
    const [since, station, riders] = marks[index];
    const next = marks[index + 1] ?? marks[index];
    const [from, to] = [day.stations[station], day.stations[next[1]]];
    const share = next[0] > since ? (now - since) / (next[0] - since) : 0;
    const streets = day.lines[`${station} ${next[1]}`];
    if (streets) return { ...along(streets, share), riders };
    const ahead = marks.find((mark, later) => later > index && mark[1] !== station);
    const behind = marks.findLast(mark => mark[1] !== station) ?? marks[0];
    const [tail, head] = ahead ? [from, day.stations[ahead[1]]] : [day.stations[behind[1]], from];
    const heading = Math.atan2(head.y - tail.y, head.x - tail.x);
    return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), heading, riders };
  }

  // In a whole day each module keeps its colour and number, so that it can be followed as it couples and parts.
  function drawTrip(trip, parked) {
    if (!shown.has(trip)) {
      const node = element("div", trip.bus ? "vehicle" : stands(trip) ? "vehicle standing" : "vehicle empty", stage);
      if (trip.bus && !day.byModule) node.style.setProperty("--bus", colour(trip.bus));
      const [body, label] = [element("div", "modules", node), element("b", "", node)];
      if (trip.bus && !day.byModule) element("span", "number", label, trip.bus);
      for (const module of trip.modules) {
        const box = element("i", "", body);
        if (!day.byModule) continue;
        box.style.color = colour(module);
        if (trip.bus) element("span", "number", label, module).style.setProperty("--bus", colour(module));
      }
      element("span", "load", label);
      shown.set(trip, node);
    }
    const node = shown.get(trip);
    const at = whereIs(trip);
    if (stands(trip)) {
      const station = trip.marks[0][1];
      parked.set(station, (parked.get(station) ?? -1) + 1);
      node.style.setProperty("--place", Math.min(parked.get(station), mostParked));
    }
    place(node, at);
    node.style.setProperty("--heading", `${at.heading}rad`);
    node.style.setProperty("--aside", `${22 + 13 * Math.abs(Math.sin(at.heading))}px`);
    [...node.firstChild.children].reverse().forEach((module, index) => {
      const full = day.byModule ? at.riders / day.seatsPerModule / trip.modules.length : at.riders / day.seatsPerModule - index;
      module.style.setProperty("--full", `${100 * Math.min(1, Math.max(0, full))}%`);
    });
    node.lastChild.lastChild.textContent = trip.bus ? at.riders : "";
  }

  // Events of one kind at one station share a flag, so that none hides another.
  function drawFlags(recent) {
    const flags = new Map();
    for (const { station, kind, riders } of recent) {
      const key = `${station} ${kind}`;
      flags.set(key, { station, kind, riders: riders + (flags.get(key)?.riders ?? 0) });
    }
    stage.querySelectorAll(".flag").forEach(flag => flag.remove());
    for (const { station, kind, riders } of flags.values()) {
      place(element("span", `flag ${kind}`, stage, `${symbols[kind]} ${riders || ""}`), day.stations[station]);
    }
  }

  function draw() {
    const moving = new Set(day.trips.filter(({ marks }) => marks[0][0] <= now && now < marks.at(-1)[0]));
    for (const [trip, node] of shown) {
      if (!moving.has(trip)) {
        node.remove();
        shown.delete(trip);
      }
    }
    const parked = new Map();
    moving.forEach(trip => drawTrip(trip, parked));
    const [, aboard, delivered] = day.counts.findLast(count => count[0] <= now) ?? [0, 0, 0];
    write("aboard", aboard);
    write("delivered", delivered);
    write("empty", [...moving].filter(trip => !trip.bus && !stands(trip)).length);
    const buses = [...moving].filter(trip => trip.bus).length;
    write("buses", buses);
    stage.classList.toggle("thronged", buses > mostLabels);

    const past = day.events.filter(event => event.seconds <= now);
    const total = kind => past.reduce((riders, event) => riders + (event.kind === kind ? event.riders : 0), 0);
    write("transfers", total("transfer"));
    write("refusals", total("refusal"));
    drawFlags(past.filter(event => now - event.seconds < flashSeconds));
    log.replaceChildren();
    for (const event of past.slice(-logLines).reverse()) {
      element("li", event.kind, log, describe(event));
    }

    write("clock", clock(now));
    slider.value = now;
    slider.setAttribute("aria-valuetext", clock(now));
  }

  function advance(before) {
    frame = requestAnimationFrame(time => {
      // A tab in the background gets no frames, and must not leap ahead when it returns.
      now = Math.min(Number(slider.max), now + Math.min(250, time - (before ?? time)) / 1000 * Number(speed.value));
      draw();
      if (now < Number(slider.max)) advance(time); else pause();
    });
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    play.textContent = "Play";
  }

  play.addEventListener("click", () => {
    if (frame !== null) return pause();
    if (now >= Number(slider.max)) now = Number(slider.min);
    play.textContent = "Pause";
    advance();
  });
  slider.addEventListener("input", () => {
    now = Number(slider.value);
    draw();
  });

  const troubles = day.events.filter(event => event.kind === "trouble");
  trouble.hidden = troubles.length === 0;
  trouble.add(new Option(`Go to trouble (${troubles.length})`, ""));
  troubles.forEach(event => trouble.add(new Option(describe(event), event.seconds)));
  trouble.addEventListener("change", () => {
    if (trouble.value === "") return;
    pause();
    now = Number(trouble.value);
    draw();
  });
  draw();
})();
