"use strict";
// Bars on rows, against time: trains on tracks, or services on rakes.

const ROW_HEIGHTS = [17, 48];
const ROW_CAPTION = 12;
const ROW_CAPTIONED = 30;
const ROW_GAP = 0.14;
const ROW_LABEL_HEIGHT = 9;
const ROW_THINNEST = 1.5;
const ROW_PAUSES = ["stand", "hold"];

/** Bars that overlap share their row's height. Gives each its [lane, lanes]. They are in order of start. */
function rowLanes(bars) {
  const lanes = new Map();
  let [cluster, ends] = [[], []];
  for (const bar of bars) {
    if (ends.every((end) => end <= bar.start)) [cluster, ends] = [[], []];
    const free = ends.findIndex((end) => end <= bar.start);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = bar.end;
    cluster.push([lane, 0]);
    lanes.set(bar, cluster.at(-1));
    for (const each of cluster) each[1] = ends.length;
  }
  return lanes;
}

/**
 * `set` takes a `clock`, `rows` of {id, name, note?} and `bars` of {row, start, end, key, label, classes, tip,
 * parts?}; also `now`, `span`, `label`, `key`, and `closures` of {row, start, end, label, tip}. A part has a start,
 * an end and a kind: "stand", "hold", or any other, which is drawn solid with its name.
 */
class RowChart extends TimeChart {
  set(data) {
    const closures = (data.closures ?? []).map((each) => ({ ...each, classes: "is-closure", isBackdrop: true }));
    this.rows = new Map(data.rows.map((row) => [row.id, { ...row, bars: [], closures: [] }]));
    for (const bar of data.bars.toSorted((one, other) => one.start - other.start)) this.rows.get(bar.row).bars.push(bar);
    for (const closure of closures) this.rows.get(closure.row).closures.push(closure);
    const rows = [...this.rows.values()];
    this.lanes = new Map(rows.flatMap((row) => [...rowLanes(row.bars)]));
    this.nameWidth = rows.reduce((most, row) => Math.max(most, textWidth(`${row.name}   ${row.note ?? ""}`)), 0);
    super.set(data, rows.flatMap((row) => [...row.bars, ...row.closures]));
  }

  layOutRows(room) {
    const rows = [...this.rows.values()];
    const height = clamp(Math.floor(room / rows.length), ...ROW_HEIGHTS);
    const top = (index) => this.headHeight + index * height;
    return {
      height: rows.length * height,
      names: [this.hatching(), rows.map((row, index) => this.rowName(row, top(index), height, index % 2 === 0))],
      shapes: rows.map((row, index) => this.rowShapes(row, top(index), height)),
      key: this.data.key ?? this.partsKey(),
    };
  }

  get hatch() {
    return `url(#${this.id}-hatch)`;
  }

  hatching() {
    const attributes = { id: `${this.id}-hatch`, width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
    return svg("pattern", attributes, svg("rect", { class: "chart-hatch", width: 1.3, height: 5 }));
  }

  partsKey() {
    const kinds = new Set(this.data.bars.flatMap((bar) => bar.parts ?? []).map((part) => part.kind));
    const plain = (...shapes) => svg("g", { class: "plain" }, shapes);
    return [
      kinds.size > 0 && [plain(keyBox("chart-use")), "In use"],
      kinds.has("stand") && [plain(keyBox("chart-use"), keyBox("chart-stand")), "Standing"],
      kinds.has("hold") && [plain(keyBox("chart-use"), keyBox("chart-stand"), keyBox("chart-hold", this.hatch)), "Held"],
      [...kinds].some((kind) => !ROW_PAUSES.includes(kind)) && [plain(keyBox("chart-work")), "Work"],
      this.data.closures?.length > 0 && [keyBox("chart-closure"), "Closed"],
    ];
  }

  rowName({ name, note }, top, height, isShaded) {
    const [y, right] = [top + height / 2, this.time.near - 6];
    return [
      isShaded && svg("rect", { class: "chart-stripe", y: top, width: this.time.far, height }),
      svg("text", { class: "chart-row", x: 4, y }, fitted(name, right - (note ? textWidth(note) + 4 : 0))),
      note && svg("text", { class: "chart-note is-end", x: right, y }, note),
    ];
  }

  box({ start, end }, y, height) {
    const [left, right] = [start, end].map((at) => clamp(this.time.pixel(at), this.time.near - 2, this.time.far + 2));
    return { x: left, y, width: Math.max(right - left, ROW_THINNEST), height };
  }

  /** A tall row has its labels on a line of their own, above the bars. */
  rowShapes(row, top, height) {
    const isInSight = (each) => this.time.meets(each.start, each.end);
    const caption = height >= ROW_CAPTIONED ? ROW_CAPTION : 0;
    const [bars, gap] = [row.bars.filter(isInSight), Math.round((height - caption) * ROW_GAP)];
    const boxes = bars.map((bar) => {
      const [lane, lanes] = this.lanes.get(bar);
      const depth = (height - caption - 2 * gap) / lanes;
      return this.box(bar, top + caption + gap + lane * depth, depth);
    });
    let free = -Infinity;
    const drawn = bars.map((bar, index) => {
      const [box, width] = [boxes[index], textWidth(bar.label ?? "") + 4];
      const above = [Math.min(box.x, this.time.far - width), top + gap + caption / 2 - 1];
      const [x, y] = caption ? above : this.labelPlace(bar, box, width, boxes[index + 1]?.x ?? this.time.far);
      const hasLabel = bar.label && x >= free;
      if (hasLabel) free = x + width;
      const label = hasLabel && svg("text", { class: "chart-label", x: x + 2, y }, bar.label);
      const parts = (bar.parts ?? []).filter(isInSight).map((part) => this.part(part, box));
      return this.itemGroup(bar, svg("rect", { class: "chart-use", ...box }), parts, label);
    });
    return [row.closures.filter(isInSight).map((closure) => this.closure(closure, top, height)), drawn];
  }

  /** Inside the bar if it covers nothing there, else after it, else over its parts. Nothing if none has room. */
  labelPlace({ parts = [] }, box, width, next) {
    const right = box.x + box.width;
    const busy = parts.filter((part) => part.kind !== "stand" && part.end > this.time.from);
    const clear = Math.min(right, ...busy.map((part) => this.time.pixel(part.start)));
    const place = [[box.x, clear], [right, next], [box.x, right]].find(([from, to]) => from + width <= to);
    return place && box.height >= ROW_LABEL_HEIGHT ? [place[0], box.y + box.height / 2] : [];
  }

  part(part, { y, height }) {
    const box = this.box(part, y, height);
    if (part.kind === "stand") return svg("rect", { class: "chart-stand", ...box });
    if (part.kind === "hold") return svg("rect", { class: "chart-hold", fill: this.hatch, ...box });
    const name = spoken(part.kind);
    const text = [name, name.split(" ")[0], name[0]].find((each) => textWidth(each) < box.width - 2);
    const middle = { class: "chart-work-name", x: box.x + box.width / 2, y: y + height / 2 };
    return [svg("rect", { class: "chart-work", ...box }), text && height >= ROW_LABEL_HEIGHT && svg("text", middle, text)];
  }

  closure(closure, top, height) {
    const box = this.box(closure, top + 0.5, height - 1);
    const text = [closure.label, "Closed"].find((each) => textWidth(each) < box.width - 6);
    const middle = { class: "chart-closed", x: box.x + box.width / 2, y: top + height / 2 };
    return this.itemGroup(closure, svg("rect", { class: "chart-closure", ...box }), text && svg("text", middle, text));
  }
}
