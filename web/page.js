const { instance } = await WebAssembly.instantiateStreaming(fetch("battery.wasm"));
const $ = (/** @type {string} */ id) => document.getElementById(id);
// In the order of the arguments of `plan`.
const sliders = ["capacity", "power", "panels", "grid", "price"].map($);

/** @param {number[]} settings @returns {Record<string, any>} the reply of `plan` in src/lib.rs */
function solve(settings) {
  const address = instance.exports.plan(...settings) >>> 0;
  // Take the buffer after the call, because memory that grows gets a new one.
  const bytes = new Uint8Array(instance.exports.memory.buffer, address);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
}

/** @typedef {Record<string, number[]>} Series a value for each hour, by the name of its CSS class */

/**
 * Draws bars, stacked up and down from zero, and lines.
 * @param {Element} svg @param {number} height @param {{up?: Series, down?: Series, lines?: Series}} series
 */
function plot(svg, height, { up = {}, down = {}, lines = {} }) {
  const hours = [...Array(24).keys()];
  const peak = (/** @type {Series} */ stack) =>
    Math.max(...hours.map((t) => Object.values(stack).reduce((sum, values) => sum + values[t], 0)));
  const [most, least] = [Math.max(1, peak(up), peak(lines)), -peak(down)];
  const tick = [1, 2, 5, 10, 20, 50, 100].find((size) => (most - least) / size <= height / 32);
  const [top, bottom] = [Math.ceil(most / tick) * tick, Math.floor(least / tick) * tick];
  const x = (/** @type {number} */ hour) => 36 + 31 * hour;
  const y = (/** @type {number} */ value) => 12 + ((height - 38) * (top - value)) / (top - bottom);

  let shapes = "";
  for (let value = bottom; value <= top; value += tick) {
    shapes += `<line x1="${x(0)}" x2="${x(24)}" y1="${y(value)}" y2="${y(value)}"/>
               <text x="16" y="${y(value) + 4}">${value}</text>`;
  }
  for (let hour = 0; hour < 24; hour += 3) {
    shapes += `<text x="${x(hour)}" y="${height - 4}">${hour}:00</text>`;
  }
  for (const [stack, sign] of [[up, 1], [down, -1]]) {
    for (const t of hours) {
      let end = 0;
      for (const [name, values] of Object.entries(stack)) {
        if (values[t] === 0) continue;
        const [from, to] = [y(end), y((end += sign * values[t]))];
        shapes += `<rect class="${name}" x="${x(t) + 2}" width="27" y="${Math.min(from, to)}"
                   height="${Math.abs(to - from)}"><title>${name}: ${values[t].toFixed(2)}</title></rect>`;
      }
    }
  }
  for (const [name, values] of Object.entries(lines)) {
    const points = hours.map((t) => [x(t), y(values[t]), x(t + 1), y(values[t])]);
    shapes += `<polyline class="${name}" points="${points}"/>`;
  }
  svg.setAttribute("viewBox", `0 0 790 ${height}`);
  svg.innerHTML = shapes;
}

function update() {
  for (const slider of sliders) {
    slider.previousElementSibling.value = `${slider.value} ${slider.dataset.unit}`;
  }
  const start = performance.now();
  const reply = solve(sliders.map((slider) => slider.valueAsNumber));
  const took = `${(performance.now() - start).toFixed(1)} ms`;
  const { problem, load, solar, draw, buy, charge, sell, stored, price } = reply;

  $("result").classList.toggle("failed", Boolean(problem));
  $("conflict").textContent = problem ?? "";
  if (problem) {
    $("verdict").textContent = "No plan keeps the lights on";
    $("detail").textContent = `Proven and explained in ${took}.`;
    const short = load.map((kW, t) => (reply.hours.includes(t) ? kW : 0));
    plot($("flows"), 270, { up: { short }, lines: { load } });
  } else {
    const euros = (Math.round(Math.abs(reply.cents)) / 100).toFixed(2);
    $("verdict").textContent = `The day ${reply.cents < 0 ? "earns" : "costs"} €${euros}`;
    $("detail").textContent = `The least cost is exactly ${reply.exact} cents, found in ${took}.`;
    plot($("flows"), 270, { up: { solar, draw, buy }, down: { charge, sell }, lines: { load } });
    plot($("level"), 110, { up: { stored } });
    plot($("tariff"), 110, { lines: { price } });
  }
}

document.addEventListener("input", update);
update();
