// Says what a module does at the point of the timeline that is pointed at or tapped.
(() => {
  const source = document.getElementById("timeline-data");
  if (!source) return;
  const { names, clockShifts, rows } = JSON.parse(source.textContent);
  const [board, tip, scroll, zoom] = ["svg", ".tip", ".scroll", "input"].map(part => document.querySelector(`.timeline ${part}`));
  const snapPixels = 3;
  const span = (from, to) => [...new Set([from, to].map(seconds => clockText(clockShifts, seconds)))].join("–");

  function haltsOf(row) {
    let leaves = 0;
    return row.halts.map(([station, drive, stay, riders, partners, note]) => {
      const arrives = leaves + drive;
      leaves = arrives + stay;
      return { name: names[station], arrives, leaves, riders, partners, note };
    });
  }

  // A join may last no time at all, so it is found from a little way off.
  function describe(row, seconds, near) {
    const halts = haltsOf(row);
    const covers = (halt, reach) => halt.arrives - reach <= seconds && seconds <= halt.leaves + reach;
    const stay = halts.find(halt => covers(halt, 0)) ?? halts.find(halt => halt.note && covers(halt, near));
    if (stay) return [span(stay.arrives, stay.leaves), `At ${stay.name}`, stay.note ?? "Standing"];
    const index = halts.findIndex((halt, at) => halt.riders > -2 && halt.leaves <= seconds && seconds <= halts[at + 1].arrives);
    if (index < 0) return null;
    const [from, to] = [halts[index], halts[index + 1]];
    const load = from.riders < 0 ? "Running empty" : `${from.riders} aboard${from.partners ? `, coupled with ${from.partners}` : ""}`;
    return [span(from.leaves, to.arrives), `${from.name} → ${to.name}`, load];
  }

  function show({ clientX, clientY }) {
    const [box, view] = [board.getBoundingClientRect(), board.viewBox.baseVal];
    const row = rows[Math.floor(rows.length * (clientY - box.top) / box.height)];
    const perPixel = view.width / box.width;
    const lines = row && describe(row, view.x + (clientX - box.left) * perPixel, snapPixels * perPixel);
    tip.hidden = !lines;
    if (!lines) return;
    tip.textContent = `Module ${row.module}, ${lines.join("\n")}`;
    tip.style.left = `${Math.max(4, Math.min(clientX + 12, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${clientY > tip.offsetHeight + 20 ? clientY - tip.offsetHeight - 14 : clientY + 18}px`;
  }

  const hide = () => { tip.hidden = true; };
  board.addEventListener("mousemove", show);
  board.addEventListener("click", show);
  board.addEventListener("mouseleave", hide);
  addEventListener("scroll", hide, true);

  // Zooming keeps the same time in the middle.
  let middle = 0.5;
  const note = () => { middle = (scroll.scrollLeft + scroll.clientWidth / 2) / scroll.scrollWidth; };
  scroll.addEventListener("scroll", note);
  zoom.addEventListener("change", () => { scroll.scrollLeft = middle * scroll.scrollWidth - scroll.clientWidth / 2; });
})();
