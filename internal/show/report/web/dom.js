// Making elements and writing numbers. Strings only ever become text nodes.
"use strict";

const CLOSERS = [
  { style: "bounds", name: "bounds" },
  { style: "evaluation", name: "evaluation" },
  { style: "sat", name: "SAT" },
];

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const section = (id, title, ...children) => html("section", { id }, html("h2", {}, title), ...children);
const note = (...sentences) => html("p", { class: "note" }, sentences.filter(Boolean).join(" "));
const swatch = (style, text) => html("span", {}, html("i", { class: style }), text);
const button = (text, label, click) => html("button", { type: "button", "aria-label": label, title: label, click }, text);

function definitions(pairs, style = "") {
  return html("dl", { class: style }, pairs.flatMap(([name, text]) => [html("dt", {}, name), html("dd", {}, text)]));
}

// chooser is a labelled list of [value, text] options, with numbers for values.
function chooser(label, options, chosen, change) {
  const select = html("select", { change: () => change(Number(select.value)) },
    options.map(([value, text]) => html("option", { value }, text)));
  select.value = chosen;
  return html("label", {}, label, select);
}

// axisChoosers chooses axes.x and axes.y, and keeps them apart by swapping them.
function axisChoosers(axes, xOptions, yOptions, changed) {
  const choose = (own, other) => value => {
    if (value === axes[other]) axes[other] = xOptions.find(([v]) => v === axes[own]) ? axes[own] : xOptions.find(([v]) => v !== value)[0];
    axes[own] = value;
    [labels[0].lastChild.value, labels[1].lastChild.value] = [axes.x, axes.y];
    changed();
  };
  const labels = [chooser("across", xOptions, axes.x, choose("x", "y")), chooser("up", yOptions, axes.y, choose("y", "x"))];
  return labels;
}

function checkbox(label, change) {
  const input = html("input", { type: "checkbox", checked: "", change: () => change(input.checked) });
  return html("label", {}, input, label);
}

// table returns the element and its rows. A click on row i calls pick(i).
function table(heads, cells, pick) {
  const rows = cells.map((row, i) =>
    html("tr", pick ? { class: "pick", click: () => pick(i) } : {}, row.map(cell => html("td", {}, cell))));
  const head = html("thead", {}, html("tr", {}, heads.map(text => html("th", {}, text))));
  return { rows, element: html("div", { class: "scroll", tabindex: 0 }, html("table", {}, head, html("tbody", {}, rows))) };
}

const colour = name => getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
const sum = numbers => numbers.reduce((a, b) => a + b, 0);
const clamp = (x, lo, hi) => Math.max(lo, Math.min(hi, x));
const grouped = n => n.toLocaleString("en-US");
const counted = (n, noun) => `${grouped(n)} ${noun}${n === 1 ? "" : "s"}`;
const shorten = (text, length) => (text.length > length ? text.slice(0, length - 1) + "…" : text);

// brief writes a number with at most so many significant digits.
function brief(x, digits = 10) {
  if (x === null) return "none";
  if (digits >= 10 && Number.isSafeInteger(x)) return String(x).replace("-", "−");
  const rounded = Number(x.toPrecision(clamp(digits, 1, 15)));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 10 ** Math.max(6, digits));
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replace(/^-/, "−");
}

// digitsFor returns how many significant digits show a difference of `step` in x.
const digitsFor = (x, step) => Math.max(2, Math.ceil(Math.log10(Math.abs(x) / step || 1)) + 1);
