"use strict";
// Each boundary as three rails of time: one desk alone, the matched plan, and the other desk alone.

const LADDER_HEADING = 28;
const LADDER_FOOT = 10;
const LADDER_RUNGS = [24, 60];
const LADDER_MARK = 3.2;

/**
 * `set` takes `ladders` of {id, name, note, rails} and `crossings` of {row, key, times, classes, tip}.
 * A crossing has a time or null for each of its ladder's three rails.
 */
class LadderChart extends TimeChart {
  set(data) {
    const items = data.crossings.map((crossing) => {
      const times = crossing.times.filter((time) => time !== null);
      return { ...crossing, start: Math.min(...times), end: Math.max(...times) };
    });
    this.nameWidth = Math.max(0, ...data.ladders.flatMap((ladder) => ladder.rails.map(textWidth)));
    super.set(data, items);
  }

  layOutRows(room) {
    const { ladders } = this.data;
    const rung = clamp(Math.floor((room / ladders.length - LADDER_HEADING - LADDER_FOOT) / 2), ...LADDER_RUNGS);
    const height = LADDER_HEADING + 2 * rung + LADDER_FOOT;
    const top = (index) => this.headHeight + index * height;
    const rails = (index) => [0, 1, 2].map((rail) => top(index) + LADDER_HEADING + rail * rung);
    const key = [[this.dot(CHART_KEY_SHAPE / 2, 0, 0), "Alone"], [this.dot(CHART_KEY_SHAPE / 2, 0, 1), "Matched"]];
    return {
      height: ladders.length * height,
      names: ladders.map((ladder, index) => this.frameOf(ladder, top(index), height, rails(index), index % 2 === 0)),
      shapes: ladders.map((ladder, index) => this.crossingsOf(ladder, rails(index))),
      key: key.map(([shape, text]) => [svg("g", { class: "plain" }, shape), text]),
    };
  }

  frameOf({ name, note, rails: names }, top, height, rails, isShaded) {
    const { near, far } = this.time;
    return [
      isShaded && svg("rect", { class: "chart-stripe", y: top, width: far, height }),
      svg("text", { x: 4, y: top + 11 }, svg("tspan", { class: "chart-name" }, name), svg("tspan", { class: "chart-note", dx: 10 }, note)),
      rails.map((y, rail) => [
        svg("line", { class: rail === 1 ? "chart-rail" : "chart-tick", x1: near, x2: far, y1: y, y2: y }),
        svg("text", { class: rail === 1 ? "chart-row" : "chart-note", x: 4, y }, fitted(names[rail], near - 8)),
      ]),
    ];
  }

  dot(cx, cy, rail) {
    return svg("circle", { class: rail === 1 ? "chart-matched" : "chart-alone", cx, cy, r: LADDER_MARK });
  }

  crossingsOf({ id }, rails) {
    const { time } = this;
    let free = -Infinity;
    const inSight = this.items.filter((item) => item.row === id && time.meets(item.start, item.end));
    return inSight.map((item) => {
      const points = item.times.flatMap((at, rail) => (at === null ? [] : [[time.pixel(at), rails[rail], rail]]));
      const d = `M${points.map(([x, y]) => `${x},${y}`).join("L")}`;
      const [x, y] = points.find(([, , rail]) => rail === 1) ?? points[0];
      const hasRoom = x >= free;
      if (hasRoom) free = x + textWidth(item.key) + 4;
      return this.itemGroup(
        item,
        points.length > 1 && [svg("path", { class: "chart-reach", d }), svg("path", { class: "chart-rung", d })],
        points.map((point) => this.dot(...point)),
        hasRoom && svg("text", { class: "chart-label is-coloured", x: x + 4, y: y + 9 }, item.key),
      );
    });
  }
}
