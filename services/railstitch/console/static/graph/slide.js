"use strict";
// The trains' layers. While the view moves they are slid and stretched, which costs no painting,
// and they are drawn afresh once it rests. They reach beyond the plot, to have something to slide in.

const SLIDE_BEYOND = 0.5;
const SETTLING_MS = 120;
const QUICK_DRAWING_MS = 25;

/** Whether a drawing with this shift needs only to be slid. */
function stillServes({ stretch, bare }) {
  return Math.abs(stretch - 1) < 1e-6 && bare < 1;
}

class TrainSlide {
  constructor(scene, viewport) {
    Object.assign(this, { scene, viewport, drawing: null, timer: null, isQuick: true });
    this.layers = { sheet: svg("svg", { class: "sheet" }), trial: svg("svg", { class: "over" }), lit: svg("svg", { class: "front" }) };
    this.slide = html("div", { class: "slide" }, Object.values(this.layers));
    this.element = html("div", { class: "plot", "aria-hidden": "true" }, this.slide);
  }

  draw() {
    clearTimeout(this.timer);
    const began = performance.now();
    this.drawing = new TrainDrawing(this.scene, this.viewport, SLIDE_BEYOND);
    const [plot, reach] = [this.viewport.plot, this.drawing.viewport.plot];
    Object.assign(this.element.style, { left: `${plot.x}px`, top: `${plot.y}px`, width: `${plot.width}px`, height: `${plot.height}px` });
    Object.assign(this.slide.style, { width: `${reach.width}px`, height: `${reach.height}px` });
    for (const [name, layer] of Object.entries(this.layers)) {
      layer.setAttribute("viewBox", `${reach.x} ${reach.y} ${reach.width} ${reach.height}`);
      layer.replaceChildren(this.drawing[name]());
    }
    this.place();
    this.element.classList.remove("moving");
    this.isQuick = !this.drawing.isCrowded && performance.now() - began < QUICK_DRAWING_MS;
  }

  drawLit() {
    if (this.drawing) this.layers.lit.replaceChildren(this.drawing.lit());
  }

  /** For x and for y. */
  get shifts() {
    const shift = (axis) => this.viewport[axis].shiftOf(this.drawing.viewport[axis]);
    return this.viewport.turn(shift("time"), shift("distance"));
  }

  place() {
    const [x, y] = this.shifts;
    const [across, down] = [x, y].map(({ stretch }) => stretch.toFixed(5));
    this.slide.style.transform = `translate(${Math.round(x.by)}px, ${Math.round(y.by)}px) scale(${across}, ${down})`;
  }

  /** Keep up with the viewport. A drawing that still serves is not replaced in the middle of a drag. */
  follow(isDragged) {
    const serves = this.shifts.every(stillServes);
    if (!serves && this.isQuick) return this.draw();
    clearTimeout(this.timer);
    this.place();
    this.element.classList.add("moving");
    if (!(serves && isDragged)) this.timer = setTimeout(() => this.draw(), SETTLING_MS);
  }

  /** A point of the screen, as it lies in the drawing. */
  drawnAt(point) {
    return this.drawing.viewport.point(...this.viewport.under(point));
  }
}
