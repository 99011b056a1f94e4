"use strict";
// Upright bars on either side of zero, each with its name below.

const BAR_WIDEST = 44;
const BAR_SHARE = 0.72;
const BAR_NAME_ROOM = 11;
const BAR_LONGEST_NAME = 64;
const BAR_TICK_ROOM = 26;
const BAR_LEAST_HEIGHT = 150;

/** `set` takes `bars` of {key, label, value, classes, tip}, a `format` for values, and the `steps` that its axis may take. */
class BarChart extends Chart {
  constructor(options) {
    super(options, { ArrowRight: () => this.step(1), ArrowLeft: () => this.step(-1) });
  }

  set(data) {
    super.set({ format: String, steps: [], key: [], ...data }, data.bars);
  }

  /** Round values that take in zero and every bar. */
  ticks(pixels) {
    const values = this.items.map((bar) => bar.value);
    const [low, high] = [Math.min, Math.max].map((extreme) => values.reduce((one, other) => extreme(one, other), 0));
    const least = ((high - low) * BAR_TICK_ROOM) / pixels || 1;
    const decade = 10 ** Math.floor(Math.log10(least));
    const step = [...this.data.steps, decade, 2 * decade, 5 * decade, 10 * decade].find((each) => each >= least);
    const first = Math.floor(low / step);
    return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, index) => (first + index) * step);
  }

  layOut(width, room) {
    const [{ items }, { format, key }] = [this, this.data];
    const [height, left, top] = [Math.max(room, BAR_LEAST_HEIGHT), textWidth("+00 h 00") + 8, CHART_HEADING + 14];
    const pitch = Math.min((width - left) / items.length, BAR_WIDEST);
    const longest = Math.min(items.reduce((most, bar) => Math.max(most, textWidth(bar.label)), 0), BAR_LONGEST_NAME);
    const isTurned = longest > pitch - 2;
    const bottom = height - (isTurned && pitch >= BAR_NAME_ROOM ? longest + 8 : 20);
    const ticks = this.ticks(bottom - top);
    const y = (value) => bottom - ((value - ticks[0]) * (bottom - top)) / (ticks.at(-1) - ticks[0]);
    const rules = ticks.map((value) => [
      svg("line", { class: value ? "chart-tick" : "chart-rail", x1: left, x2: width, y1: y(value), y2: y(value) }),
      svg("text", { class: "chart-note is-end", x: left - 6, y: y(value) }, format(value)),
    ]);
    const bars = items.map((bar, index) => {
      const [x, ends] = [left + (index + 0.5) * pitch, [y(0), y(bar.value)]];
      const box = { x: x - (pitch * BAR_SHARE) / 2, y: Math.min(...ends), width: pitch * BAR_SHARE, height: Math.abs(ends[1] - ends[0]) };
      const reach = svg("rect", { class: "chart-reach", x: x - pitch / 2, y: top, width: pitch, height: height - top });
      const name = pitch >= BAR_NAME_ROOM && this.barName(bar.label, x, bottom, isTurned);
      return this.itemGroup(bar, reach, svg("rect", { class: "chart-bar", ...box }), name);
    });
    return { height, body: [rules, bars], head: null, key };
  }

  barName(label, x, bottom, isTurned) {
    if (!isTurned) return svg("text", { class: "is-middle", x, y: bottom + 11 }, label);
    return svg("text", { class: "is-end", transform: `translate(${x},${bottom + 5}) rotate(-90)` }, fitted(label, BAR_LONGEST_NAME));
  }
}
