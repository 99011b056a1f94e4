"use strict";
// What lies under the trains and around them. Text is slow to lay out, so in a drag the hours and
// the places are drawn once, beyond the plot, and slid along their axes.

const WIDER_THAN_A_SCREEN = 20000;

/** From the bottom up. A part that changes with one axis alone names it. */
const FRAME_PARTS = [
  { draw: ({ graph }, viewport) => drawAreas(graph, viewport) },
  { draw: ({ now }, viewport) => now !== null && drawPast(now, viewport) },
  { draw: ({ clock, now }, viewport) => drawHours(clock, now, viewport), axis: "time" },
  { draw: ({ clock }, viewport) => clock.hasDates && drawDates(clock, viewport) },
  { draw: ({ graph }, viewport) => drawPlaces(graph, viewport), axis: "distance" },
  { draw: drawRestrictions },
  { draw: ({ clock, now }, viewport) => now !== null && drawNow(clock, now, viewport) },
];

function drawFrame(scene, viewport) {
  return FRAME_PARTS.map(({ draw }) => svg("g", {}, draw(scene, viewport)));
}

class FramePart {
  constructor({ draw, axis = null }, scene, viewport) {
    Object.assign(this, { axis, viewport, slid: null, element: svg("g") });
    this.drawIn = (each) => svg("g", {}, draw(scene, each));
  }

  draw(slides) {
    if (slides && this.axis) return this.slide();
    this.slid = null;
    this.element.replaceChildren(this.drawIn(this.viewport));
  }

  slide() {
    const scale = this.viewport[this.axis];
    if (!this.slid || !stillServes(scale.shiftOf(this.slid.scale))) this.drawBeyond();
    const by = Math.round(scale.near + scale.shiftOf(this.slid.scale).by - this.slid.scale.near);
    this.slid.group.setAttribute("transform", `translate(${this.ofAxis(by, 0)})`);
  }

  /** It is cut off at the ends of its axis. */
  drawBeyond() {
    const { viewport, axis } = this;
    const { near, far } = viewport[axis];
    const scale = viewport[axis].widened(SLIDE_BEYOND);
    const group = this.drawIn(Object.assign(viewport.widened(0), { [axis]: scale }));
    const [[x, y], [width, height]] = [this.ofAxis(near, 0), this.ofAxis(far - near, WIDER_THAN_A_SCREEN)];
    this.element.replaceChildren(svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` }, group));
    this.slid = { scale, group };
  }

  /** What is given along its axis and across it, as for x and y. */
  ofAxis(along, across) {
    return this.axis === "time" ? this.viewport.turn(along, across) : this.viewport.turn(across, along);
  }
}
