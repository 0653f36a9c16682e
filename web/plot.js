/** @typedef {Record<string, number[]>} Series a value for each hour, by the name of its CSS class */

const HOURS = [...Array(24).keys()];
/** The room for the labels at the left, in pixels. */
const MARGIN = 28;

/** What a tooltip calls each series. @type {Record<string, string>} */
const TITLES = {
  solar: "Solar", draw: "From battery", buy: "Bought", short: "Short",
  charge: "To battery", sell: "Sold", stored: "In the battery",
};

/**
 * Draws bars, stacked up and down from zero, and lines. One unit is one pixel, so that the labels
 * keep their size on a narrow screen.
 * @param {Element} svg @param {string} unit @param {{up?: Series, down?: Series, lines?: Series}} series
 */
export function plot(svg, unit, { up = {}, down = {}, lines = {} }) {
  const { width, height } = svg.getBoundingClientRect();
  const peak = (/** @type {Series} */ stack) =>
    Math.max(...HOURS.map((t) => Object.values(stack).reduce((sum, values) => sum + values[t], 0)));
  const [most, least] = [Math.max(1, peak(up), peak(lines)), -peak(down)];
  const tick = [1, 2, 5, 10, 20, 50, 100].find((size) => (most - least) / size <= height / 32);
  const [top, bottom] = [Math.ceil(most / tick) * tick, Math.floor(least / tick) * tick];
  const slot = (width - MARGIN) / 24;
  const x = (/** @type {number} */ hour) => MARGIN + slot * hour;
  const y = (/** @type {number} */ value) => 12 + ((height - 38) * (top - value)) / (top - bottom);

  let shapes = "";
  for (let value = bottom; value <= top; value += tick) {
    shapes += `<line x1="${x(0)}" x2="${x(24)}" y1="${y(value)}" y2="${y(value)}"/>
               <text x="10" y="${y(value) + 4}">${value}</text>`;
  }
  for (let hour = 0; hour < 24; hour += slot < 18 ? 6 : 3) {
    shapes += `<text x="${x(hour)}" y="${height - 4}">${hour}:00</text>`;
  }
  for (const [stack, sign] of [[up, 1], [down, -1]]) {
    for (const t of HOURS) {
      let end = 0;
      for (const [name, values] of Object.entries(stack)) {
        if (values[t] === 0) continue;
        const [from, to] = [y(end), y((end += sign * values[t]))];
        shapes += `<rect class="${name}" x="${x(t + 0.06)}" width="${0.88 * slot}" y="${Math.min(from, to)}"
                   height="${Math.abs(to - from)}"><title>${TITLES[name]} at ${t}:00: ${values[t].toFixed(2)} ${unit}</title></rect>`;
      }
    }
  }
  for (const [name, values] of Object.entries(lines)) {
    const points = HOURS.map((t) => [x(t), y(values[t]), x(t + 1), y(values[t])]);
    shapes += `<polyline class="${name}" points="${points}"/>`;
  }
  svg.innerHTML = shapes;
}
