"use strict";
// Making elements. Strings only ever become text nodes, so users' names are never read as markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

const listenersOf = new WeakMap();

/** An element has one listener for each kind of event, which `morph` can swap for another. */
function listenTo(element, kind, listener) {
  if (!listenersOf.has(element)) listenersOf.set(element, {});
  const listeners = listenersOf.get(element);
  if (!(kind in listeners)) element.addEventListener(kind, (event) => listeners[kind]?.(event));
  listeners[kind] = listener;
}

/** An attribute that is a function listens for the event of its name. Empty children are left out. */
function fill(element, attributes, children) {
  for (const name in attributes) {
    const value = attributes[name];
    if (typeof value === "function") listenTo(element, name, value);
    else if ((value ?? false) !== false) element.setAttribute(name, value);
  }
  appendAll(element, children);
  return element;
}

function appendAll(element, children) {
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (Array.isArray(child)) appendAll(element, child);
    else if (typeof child === "object" && child) element.appendChild(child);
    else if (child) element.append(child);
  }
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** Like `replaceChildren`, but it alters the nodes that are there, so focus and scroll stay. */
function morph(parent, ...children) {
  const wanted = children.flat(Infinity).filter(Boolean);
  const present = [...parent.childNodes];
  wanted.forEach((child, index) => {
    const [old, node] = [present[index], child instanceof Node ? child : new Text(child)];
    if (!old) parent.append(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (old !== node) makeAlike(old, node);
  });
  for (const extra of present.slice(wanted.length)) extra.remove();
}

function makeAlike(old, node) {
  if (old instanceof Text) {
    if (old.data !== node.data) old.data = node.data;
    return;
  }
  for (const name of old.getAttributeNames()) {
    if (!node.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) {
    // A content security policy allows styles through `style` alone.
    if (name === "style") old.style.cssText = value;
    else if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  const listeners = listenersOf.get(node) ?? {};
  for (const kind of Object.keys({ ...listenersOf.get(old), ...listeners })) listenTo(old, kind, listeners[kind]);
  morph(old, [...node.childNodes]);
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
  if (!measured.size) ruler.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
  if (!measured.has(text)) measured.set(text, ruler.measureText(text).width);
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
