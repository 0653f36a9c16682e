import { plot } from "./plot.js";

const $ = (/** @type {string} */ id) => document.getElementById(id);
// In the order of the arguments of `plan`.
const sliders = ["capacity", "power", "panels", "grid", "price"].map($);
const decimal = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 }).format;
const listed = (/** @type {string[]} */ items, /** @type {string} */ type) => new Intl.ListFormat("en", { type }).format(items);

/** @param {WebAssembly.Exports} solver @returns {Record<string, any>} the reply of `plan` in src/lib.rs */
function solve(solver) {
  const address = solver.plan(...sliders.map((slider) => slider.valueAsNumber)) >>> 0;
  // Take the buffer after the call, because memory that grows gets a new one.
  const bytes = new Uint8Array(solver.memory.buffer, address);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0))));
}

/** @param {number} cents @returns {string} */
function costInWords(cents) {
  const euros = (Math.round(Math.abs(cents)) / 100).toFixed(2);
  return euros === "0.00" ? "breaks even" : `${cents < 0 ? "earns" : "costs"} €${euros}`;
}

/** @param {number[]} short @returns {string} the runs of hours in which the house goes short */
function hoursInWords(short) {
  const runs = [];
  for (let hour = 0; hour < 24; hour++) {
    const from = hour;
    while (short[hour] > 0) hour++;
    if (hour > from) runs.push(`from ${from}:00 to ${hour}:00`);
  }
  return listed(runs, "conjunction");
}

/** @param {Record<string, number>} enough the least sizes, by slider @returns {string} */
function adviceInWords(enough) {
  const raises = [];
  for (const [id, size] of Object.entries(enough)) {
    const { step, max, valueAsNumber, dataset } = $(id);
    // The first notch at or above the size. Dividing in floats may land a hair beyond a notch.
    const notch = Math.ceil(size / step - 1e-9) * step;
    if (notch - max < step / 2) {
      raises.push(`${dataset.name} by ${decimal(notch - valueAsNumber)} ${dataset.unit}`);
    }
  }
  return raises.length > 0 ? `To mend that, raise ${listed(raises, "disjunction")}.` : "No one slider can mend that by itself.";
}

/** @param {string} verdict @param {string} detail */
function showError(verdict, detail) {
  document.body.className = "broken";
  $("verdict").textContent = verdict;
  $("detail").textContent = detail;
}

/** @param {WebAssembly.Exports} solver */
function update(solver) {
  const start = performance.now();
  const reply = solve(solver);
  const took = `${(performance.now() - start).toFixed(1)} ms`;
  if (reply.error) return showError("The solver gave no plan", reply.error);

  const { cents, load, short, solar, draw, buy, charge, sell, stored, price } = reply;
  const missing = short.reduce((/** @type {number} */ sum, /** @type {number} */ kW) => sum + kW, 0);
  document.body.className = missing > 0 ? "falls-short" : "";
  $("verdict").textContent = missing > 0 ? `The day is ${decimal(missing)} kWh short` : `The day ${costInWords(cents)}`;
  $("detail").textContent = missing > 0
    ? `The closest plan falls short ${hoursInWords(short)}, by up to ${decimal(Math.max(...short))} kW, ` +
      `and ${costInWords(cents)}. ${adviceInWords(reply.enough)}`
    : `No plan is cheaper. Solved exactly in ${took}.`;
  $("assumptions").textContent =
    `The grid pays ${reply.feedIn} ct/kWh for what is sold. Charging loses ${decimal(100 * (1 - reply.efficiency))}%, ` +
    "and the battery ends the day as it began. The household and the prices are made up.";
  plot($("flows"), "kW", { up: { solar, draw, buy, short }, down: { charge, sell }, lines: { load } });
  plot($("level"), "kWh", { up: { stored } });
  plot($("tariff"), "ct/kWh", { lines: { price } });
}

function showSettings() {
  for (const slider of sliders) {
    slider.previousElementSibling.value = `${slider.value} ${slider.dataset.unit}`;
  }
}

showSettings();
document.addEventListener("input", showSettings);
try {
  const { instance } = await WebAssembly.instantiateStreaming(fetch("battery.wasm"));
  for (const event of ["input", "resize"]) addEventListener(event, () => update(instance.exports));
  update(instance.exports);
} catch (error) {
  showError("The solver could not be loaded", `Check the connection and reload the page. The browser says: ${error.message}`);
}
