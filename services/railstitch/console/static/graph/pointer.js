"use strict";
// Pointing at the graph, by hand or with the keyboard's cursor: the tip, the cursor and the marked stretch.

const TIP_OFFSET = 14;
const CURSOR_ARM = 9;

class GraphPointer {
  constructor(graph) {
    this.graph = graph;
    /** The cursor, and the other corner of a stretch. Each is a time and a height, or null. */
    this.cursor = this.anchor = null;
    this.tip = html("div", { class: "tip", hidden: true, "aria-hidden": "true" });
    this.voice = html("div", { class: "visually-hidden", "aria-live": "polite" });
  }

  /** The spot at a point of the screen, and the mismatch there; or null outside the plot. */
  find(point) {
    const { scene, viewport, slide } = this.graph;
    if (!point || !slide.drawing || !isInside(point, viewport.plot)) return null;
    const mismatch = mismatchNear(point, scene, viewport);
    const train = mismatch ? scene.trains.get(mismatch.train) : trainNear(slide.drawnAt(point), slide.drawing);
    return { train, mismatch, spot: spotAt(...viewport.under(point), train, scene, viewport) };
  }

  describe({ train, mismatch, spot }) {
    const { scene } = this.graph;
    if (mismatch) return describeMismatch(mismatch, scene.clock);
    if (train) return describeTrain(train, spot, scene);
    return spot.closure && describeRestriction(spot.closure, scene.clock);
  }

  hover(point) {
    const found = this.find(point);
    this.graph.highlight(found?.train?.id ?? null);
    this.graph.element.classList.toggle("over-train", Boolean(found?.train));
    this.say(point, found && this.describe(found));
  }

  /** Put the cursor at a time and a height. With an anchor, it marks out a stretch. */
  moveTo(cursor, anchor = null) {
    Object.assign(this, { cursor, anchor });
    const { graph } = this;
    if (cursor) graph.bringIntoView(...cursor);
    graph.drawFrame();
    const point = cursor && graph.viewport.point(...cursor);
    const found = this.find(point);
    graph.highlight(anchor ? null : (found?.train?.id ?? null));
    const lines = anchor ? describeStretch(this.stretch, graph.clock) : found && (this.describe(found) || describePlace(found.spot, graph.clock));
    this.say(point, lines);
    this.voice.textContent = lines ? lines.filter(Boolean).join(". ") : "";
  }

  get stretch() {
    return stretchBetween(this.anchor, this.cursor, this.graph.graph);
  }

  /** Select what is at the point, and tell those who listen. */
  pick(point) {
    const found = this.find(point);
    if (!found) return;
    this.graph.spot = found.spot;
    this.graph.select(found.spot.train);
    this.graph.tell("pick", found.spot);
  }

  /** Ends the marking of a stretch, or picks at the cursor. */
  confirm() {
    if (!this.anchor) return this.cursor && this.pick(this.graph.viewport.point(...this.cursor));
    const { stretch } = this;
    this.moveTo(null);
    this.graph.tell("stretch", stretch);
  }

  say(point, lines) {
    const { tip } = this;
    tip.hidden = !lines;
    if (!lines) return;
    const [heading, ...rest] = lines.filter(Boolean);
    tip.replaceChildren(html("strong", {}, heading), ...rest.map((line) => html("div", {}, line)));
    const { clientWidth, clientHeight } = this.graph.element;
    const beside = (at, size, room) => `${Math.max(at + TIP_OFFSET + size < room ? at + TIP_OFFSET : at - TIP_OFFSET - size, 0)}px`;
    Object.assign(tip.style, { left: 0, top: 0 });
    Object.assign(tip.style, { left: beside(point[0], tip.offsetWidth, clientWidth), top: beside(point[1], tip.offsetHeight, clientHeight) });
  }

  draw() {
    const { viewport } = this.graph;
    if (!this.cursor || !viewport.shows(...this.cursor)) return svg("g");
    const [x, y] = viewport.point(...this.cursor);
    const corners = this.anchor && [this.anchor, this.cursor];
    const sides = (scale, index) => corners.map((corner) => scale.within(corner[index])).sort((one, other) => one - other);
    return svg(
      "g",
      { class: "cursor" },
      corners && svg("rect", viewport.rectangle(...sides(viewport.time, 0), ...sides(viewport.distance, 1))),
      svg("circle", { cx: x, cy: y, r: CURSOR_ARM - 2 }),
      svg("path", { d: `M${x - CURSOR_ARM} ${y}h${2 * CURSOR_ARM}M${x} ${y - CURSOR_ARM}v${2 * CURSOR_ARM}` }),
    );
  }
}
