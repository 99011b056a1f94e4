"use strict";
// Making elements. Strings only ever become text nodes, so users' names are never read as markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** An attribute that is a function listens for the event of its name. Empty children are left out. */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== null && value !== false) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child) element.append(child);
  }
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

function table(headings, rows) {
  const head = html("tr", {}, headings.map((text) => html("th", { scope: "col" }, text)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, rows));
}

function cell(content, kind = null) {
  return html("td", { class: kind }, content);
}

const ruler = document.createElement("canvas").getContext("2d");
const measured = new Map();

/** The width in pixels of a text in the graph's type, at its boldest. */
function textWidth(text) {
  if (!measured.has(text)) {
    ruler.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
    measured.set(text, ruler.measureText(text).width);
  }
  return measured.get(text);
}

/** The text, cut short with an ellipsis if it is wider than `room`. */
function fitted(text, room) {
  const width = textWidth(text);
  if (width <= room) return text;
  const letters = [...text];
  const kept = Math.floor((letters.length * room) / width) - 1;
  return kept > 0 ? `${letters.slice(0, kept).join("")}…` : "";
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/** "crew_change" as "Crew change". */
function spoken(word) {
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("_", " ");
}
