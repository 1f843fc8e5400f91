// The two charts. Each is drawn at its width in pixels, so that its text keeps its size on a phone.
import { byId, count, html, key, number, svg } from './page.js';
import { hasTransfers } from './slots.js';

const line = (style, x1, y1, x2, y2) => svg('line', { class: style, x1, y1, x2, y2 });
const dot = (style, cx, cy, r = 4.5) => svg('circle', { class: style, cx, cy, r });
const label = (x, y, anchor, text) => svg('text', { x, y, 'text-anchor': anchor }, text);
const swatch = () => svg('rect', { class: 'range', x: 2, width: 10, height: 14 });

function roundStep(most) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(1, most / 4)));
  return unit * [1, 2, 5, 10].find(factor => unit * factor * 4 >= most);
}

export function showTransfers({ status, day }) {
  const holder = byId('transfers');
  const planned = day.slots.filter(slot => slot.plan && slot.state !== 'cancelled');
  if (planned.length === 0) {
    holder.replaceChildren(html('p', { class: 'empty' }, 'No slot of this day has a plan yet. A booked slot gets one after its cut-off.'));
    return;
  }

  const [width, height, left, bottom] = [holder.clientWidth, 176, 30, 154];
  const most = Math.max(1, ...planned.flatMap(slot => [slot.plan.transfers, slot.forecast.transfers.most, slot.realized?.transfers ?? 0]));
  const step = roundStep(most);
  const steps = Math.ceil(most / step);
  const band = (width - left - 10) / day.slots.length;
  const half = Math.min(14, band * 0.38);
  const x = slot => left + band * (day.slots.indexOf(slot) + 0.5);
  const y = value => bottom - (bottom - 8) * value / (steps * step);
  const marks = slot => {
    const { least, most: top } = slot.forecast.transfers;
    return svg('g', {},
      svg('title', {}, `${slot.slot}: ${number(slot.plan.transfers, 1)} predicted, forecast ${least} to ${top}`
        + (hasTransfers(slot) ? `, ${slot.realized.transfers} ${status.source}` : '')),
      svg('rect', { class: 'range', x: x(slot) - half, y: y(top), width: 2 * half, height: y(least) - y(top) }),
      line('predicted', x(slot) - half, y(slot.plan.transfers), x(slot) + half, y(slot.plan.transfers)),
      hasTransfers(slot) && dot(`realized${slot.realized.drift ? ' outside' : ''}`, x(slot), y(slot.realized.transfers), band < 12 ? 3.5 : 4.5));
  };
  holder.replaceChildren(
    svg('svg', { width: '100%', height, role: 'img', 'aria-label': 'Transfers by slot. The table of slots has the same figures.' },
      Array.from({ length: steps + 1 }, (_, index) => index * step)
        .flatMap(value => [line('grid', left, y(value), width, y(value)), label(left - 6, y(value) + 4, 'end', value)]),
      day.slots.filter((_, index) => index % Math.ceil(56 / band) === 0 && x(day.slots[index]) < width - 18)
        .map(slot => label(x(slot), height - 5, 'middle', slot.slot)),
      planned.map(marks)),
    html('p', { class: 'note legend' },
      key(line('predicted', 0, 7, 14, 7), 'predicted'),
      key(swatch(), '99% forecast range'),
      key(dot('realized', 7, 7), planned.some(hasTransfers) ? status.source : `${status.source}: none yet`),
      planned.some(slot => slot.realized?.drift) ? key(dot('realized outside', 7, 7), 'outside the range') : ''));
}

export function showWillingness({ willingness }) {
  const holder = byId('willingness');
  const { levels, answers, source, constant, perIncentive } = willingness;
  const [left, right, row] = [62, Math.max(62, holder.clientWidth - 130), 22];
  const x = share => left + (right - left) * share;
  const percent = share => `${number(100 * share)}%`;
  const marks = (level, index) => {
    const y = row * (index + 0.5);
    return [
      label(0, y + 4, 'start', `Pay ${level.incentive}`),
      line('grid', left, y, right, y),
      svg('rect', { class: 'range', x: x(level.low), y: y - 6, width: x(level.high) - x(level.low), height: 12 }),
      line('prior', x(level.priorShare), y - 8, x(level.priorShare), y + 8),
      dot('estimate', x(level.share), y),
      label(right + 40, y + 4, 'end', percent(level.share)),
      label(right + 130, y + 4, 'end', level.offered ? `${number(level.accepted)} of ${number(level.offered)}` : 'no answers'),
    ];
  };
  const estimate = value => `${number(value.estimate, 2)} ± ${number(value.high - value.estimate, 2)}`;
  const spoken = levels.map(level => `${percent(level.share)} accept for ${level.incentive}`).join(', ');
  holder.replaceChildren(
    svg('svg', { width: '100%', height: row * levels.length + 4, role: 'img', 'aria-label': spoken }, levels.flatMap(marks)),
    html('p', { class: 'note legend' },
      key(dot('estimate', 7, 7), 'share who accept'), key(swatch(), '95% interval'), key(line('prior', 7, 0, 7, 14), 'the scenario\'s belief')),
    html('p', { class: 'note' }, answers
      ? `From ${count(answers, `${source} answer`)}: constant ${estimate(constant)}, per incentive ${estimate(perIncentive)}.`
      : `No ${source} answers yet, so plans use the scenario's belief.`));
}
