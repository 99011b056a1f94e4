"use strict";
// Taking things off the page: as CSV, as SVG, and on paper.

const FORMULA = /^'*\s*[=+\-@]/;
const DOWNLOAD_PATIENCE = 60_000;
const PAINT = (
  "fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linejoin stroke-linecap " +
  "paint-order font-family font-size font-weight font-style text-anchor dominant-baseline visibility"
).split(" ");

/** Whether the page is being printed. Tables and charts are then drawn whole. */
class Paper {
  static isOn = false;

  static whenTurned(listener) {
    for (const kind of ["beforeprint", "afterprint"]) addEventListener(kind, listener);
  }
}

Paper.whenTurned((event) => (Paper.isOn = event.type === "beforeprint"));

function download(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_PATIENCE);
}

/** "Track occupation: Alder" as "track-occupation-alder". */
function fileStem(words) {
  return (words.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["railstitch"]).join("-");
}

/** Text that a spreadsheet would run gets an apostrophe, as in formats/sheets.py. */
function csvCell(value) {
  if (typeof value !== "string") return String(value ?? "");
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Without a byte-order mark, Excel takes UTF-8 for the local code page. */
function csvText(rows) {
  const text = rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

/** A time as lineups.csv has it: with the UTC offset in the hour that the clocks repeat. */
function csvTime(clock, time) {
  if (!clock.hasDates) return time;
  const { offset } = clock.period(time);
  const text = clock.local(time).toISOString().slice(0, 19).replace("T", " ");
  const repeats = (other) => other.offset !== offset && clock.period(time + offset - other.offset) === other;
  if (!clock.periods.some(repeats)) return text;
  const minutes = Math.abs(offset) / MINUTE;
  return `${text}${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/** A copy that needs no style sheet: each part says how it differs from the one that holds it. */
function paintedCopy(node, inherited = null) {
  if (!(node instanceof Element)) return node.cloneNode();
  const style = getComputedStyle(node);
  const copy = svg(node.localName);
  for (const { name, value } of node.attributes) {
    if (name !== "style") copy.setAttribute(name, value);
  }
  const paint = Object.fromEntries(PAINT.map((name) => [name, style.getPropertyValue(name)]));
  for (const name of PAINT) {
    if (paint[name] !== inherited?.[name]) copy.setAttribute(name, paint[name]);
  }
  if (style.opacity !== "1") copy.setAttribute("opacity", style.opacity);
  if (inherited && node instanceof SVGGraphicsElement && style.display === "none") copy.setAttribute("display", "none");
  copy.append(...[...node.childNodes].map((child) => paintedCopy(child, paint)));
  return copy;
}

/** Save a drawing as it looks now, on the colour of its card. */
function exportSvg(drawing, name) {
  const copy = paintedCopy(drawing);
  const { width, height } = drawing.viewBox.baseVal;
  const ground = getComputedStyle(drawing.closest(".card") ?? document.body).backgroundColor;
  fill(copy, { width, height }, []).prepend(svg("rect", { width, height, fill: ground }));
  const file = name.endsWith(".svg") ? name : `${fileStem(name)}.svg`;
  download(file, new XMLSerializer().serializeToString(copy), "image/svg+xml");
}
