"use strict";
// What the charts share: a heading with a key, tips, picking by pointer and keys, export and print.

const CHART_ON_PAPER = [1100, 260];
const CHART_HEADING = 22;
const CHART_KEY_SHAPE = 16;
const CHART_TIP_GAP = 12;

/** A shape for a chart's key. */
function keyBox(classes, fill = null) {
  return svg("rect", { class: classes, fill, x: 0, y: -5, width: CHART_KEY_SHAPE, height: 10, rx: 1.5 });
}

/**
 * A kind of chart gives `layOut(width, height)`, which returns the height that it needs, its `body`, its
 * `head` (which stays in sight) and its `key`. Its `items` have a `tip`, and a `key` by which to mark them.
 */
class Chart {
  static made = 0;

  constructor({ label, onPick = () => {} }, keys = {}) {
    Object.assign(this, { label, onPick, data: null, items: [], marked: null, cursor: null, frame: null });
    this.id = `chart-${Chart.made++}`;
    this.nodes = new Map();
    this.canvas = svg("svg", { "aria-hidden": "true", pointermove: (event) => this.hover(event) });
    this.tip = html("div", { class: "chart-tip", hidden: true });
    this.spoken = html("div", { class: "visually-hidden", role: "status" });
    this.scroller = html("div", { class: "chart-scroll", tabindex: 0, role: "application" }, this.canvas);
    this.element = html("div", { class: "chart" }, this.scroller, this.tip, this.spoken);
    this.listen({ n: () => this.step(1), p: () => this.step(-1), Escape: () => this.pick(null), ...keys });
    new ResizeObserver(() => this.size !== this.measure() && this.drawSoon()).observe(this.scroller);
    Paper.whenTurned(() => this.draw());
  }

  listen(keys) {
    const hideTip = () => (this.tip.hidden = true);
    const listeners = {
      keydown: keyActions(keys),
      click: (event) => this.click(event),
      scroll: () => this.pinHead(),
      pointerleave: hideTip,
      blur: hideTip,
    };
    fill(this.scroller, { ...listeners, "aria-description": "N and P go through the chart's items." }, []);
  }

  /** `data.label` replaces the chart's label. */
  set(data, items) {
    Object.assign(this, { data, items, label: data.label ?? this.label });
    this.cursor = items.find((item) => this.cursor && item.key === this.cursor.key && item.row === this.cursor.row);
    this.scroller.setAttribute("aria-label", this.label);
    this.draw();
  }

  /** Bring out the items with this key and, if they are sought, move to the first. */
  mark(key, isSought = false) {
    this.marked = key;
    const first = isSought && this.cursor?.key !== key && this.items.find((item) => key !== null && item.key === key);
    if (first) this.reveal(first);
    this.markNodes();
  }

  controls() {
    return html("div", { class: "tools" }, pushButton("SVG", () => this.export(), "Save the chart as SVG"));
  }

  export() {
    this.draw(true);
    exportSvg(this.canvas, this.label);
    this.draw();
  }

  measure() {
    return `${this.scroller.clientWidth} ${this.scroller.clientHeight}`;
  }

  drawSoon() {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  draw(isOnPaper = Paper.isOn) {
    cancelAnimationFrame(this.frame);
    Object.assign(this, { frame: null, size: isOnPaper ? null : this.measure() });
    const [width, room] = isOnPaper ? CHART_ON_PAPER : [this.scroller.clientWidth, this.scroller.clientHeight];
    if (!width || !this.data) return;
    this.nodes = new Map();
    const { height, body, head, key } = this.layOut(width, room);
    this.head = svg("g", {}, svg("rect", { class: "chart-ground", width, height: this.headHeight }), head, this.heading(key, width));
    fill(this.canvas, { viewBox: `0 0 ${width} ${height}` }, []).replaceChildren(svg("g", {}, body), this.head);
    if (!isOnPaper) this.canvas.style.height = `${height}px`;
    if (!isOnPaper) this.pinHead();
    this.markNodes();
  }

  get headHeight() {
    return CHART_HEADING;
  }

  /** The label, and as much of the key as there is room for. */
  heading(key, width) {
    const [label, y] = [fitted(this.label, width), CHART_HEADING / 2];
    let next = textWidth(label) + 20;
    const entries = key.filter(Boolean).map(([shape, text]) => {
      const x = next;
      next += CHART_KEY_SHAPE + textWidth(text) + 12;
      const words = svg("text", { class: "chart-note", x: CHART_KEY_SHAPE + 5 }, text);
      return next < width + 20 && svg("g", { transform: `translate(${x},${y})` }, shape, words);
    });
    return [svg("text", { class: "chart-name", y }, label), entries];
  }

  pinHead() {
    this.head?.setAttribute("transform", `translate(0,${this.scroller.scrollTop})`);
  }

  itemGroup(item, ...shapes) {
    const node = svg("g", { class: `chart-item ${item.classes ?? "plain"}` }, shapes);
    this.nodes.set(node, item);
    return node;
  }

  markNodes() {
    const isMarked = (item) => this.marked !== null && item.key === this.marked;
    for (const [node, item] of this.nodes) node.classList.toggle("is-marked", isMarked(item));
    this.canvas.classList.toggle("has-mark", this.items.some(isMarked));
  }

  itemAt({ clientX, clientY }) {
    return this.nodes.get(document.elementFromPoint(clientX, clientY)?.closest(".chart-item")) ?? null;
  }

  hover(event) {
    const item = this.itemAt(event);
    if (item) this.showTip(item, event.clientX, event.clientY);
    else this.tip.hidden = true;
  }

  click(event) {
    this.pick(this.itemAt(event));
  }

  pick(item) {
    this.cursor = item;
    if (!item) this.tip.hidden = true;
    this.onPick(item);
  }

  step(way) {
    const { items } = this;
    const at = items.indexOf(this.cursor ?? items.find((item) => item.key === this.marked));
    const item = items.at((at < 0 ? Math.min(way, 0) : at + way) % items.length);
    if (!item) return;
    this.pick(item);
    const { left, width, top } = this.reveal(item) ?? this.element.getBoundingClientRect();
    this.showTip(item, left + width / 2, top);
    this.spoken.textContent = item.tip.join(". ");
  }

  /** Scroll to an item, and give its box on the screen. */
  reveal(item) {
    const [node] = [...this.nodes].find(([, each]) => each === item) ?? [];
    if (!node) return null;
    const [box, frame] = [node.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    this.scroller.scrollTop += Math.min(box.top - frame.top - this.headHeight, 0) || Math.max(box.bottom - frame.bottom, 0);
    return node.getBoundingClientRect();
  }

  showTip({ tip: [heading, ...lines] }, x, y) {
    const { tip } = this;
    morph(tip, html("strong", {}, heading), lines.map((line) => html("div", {}, line)));
    tip.hidden = false;
    tip.style.left = `${clamp(x + CHART_TIP_GAP, 0, innerWidth - tip.offsetWidth)}px`;
    tip.style.top = `${Math.max(y - CHART_TIP_GAP - tip.offsetHeight, 0)}px`;
  }
}
