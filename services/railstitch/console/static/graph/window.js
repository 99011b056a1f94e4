"use strict";
// A window on a scene: its element, how it moves, and when it is drawn.

class GraphWindow extends EventTarget {
  constructor(graph, clock) {
    super();
    this.scene = new Scene(graph, clock);
    Object.assign(this, { followsNow: false, isDragged: false, isSteered: false, request: null });
    const distance = new Scale(...distanceExtent(graph, null, TRUE_SPACING), (graph.height || 1) / DEEPEST_ZOOM);
    const time = new Scale(...timeExtent(this.scene), SHORTEST_VIEW);
    time.show(time.from, readableSpan(graph, time.span));
    this.viewport = new Viewport(time, distance);
    this.slide = new TrainSlide(this.scene, this.viewport);
    this.pointer = new GraphPointer(this);
    this.frameParts = FRAME_PARTS.map((part) => new FramePart(part, this.scene, this.viewport));
    this.cursorLayer = svg("g");
    const frame = svg("svg", { class: "frame", "aria-hidden": "true" }, this.frameParts.map(({ element }) => element), this.cursorLayer);
    const roles = { tabindex: 0, role: "application", "aria-label": "Train graph. N and P choose a train, and brackets step along it." };
    this.element = html("div", { class: "graph", ...roles }, frame, this.slide.element, this.pointer.tip, this.pointer.voice);
    new ResizeObserver(() => this.size !== this.measure() && this.draw()).observe(this.element);
  }

  get graph() {
    return this.scene.graph;
  }

  get clock() {
    return this.scene.clock;
  }

  get trains() {
    return this.scene.trains;
  }

  get selected() {
    return this.scene.selected;
  }

  tell(name, detail = null) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  zoom(timeFactor, distanceFactor, point) {
    const { time, distance } = this.viewport;
    const [along, down] = point ? this.viewport.turn(...point) : [];
    time.zoom(timeFactor, this.followsNow ? time.pixel(this.scene.now) : along);
    distance.zoom(distanceFactor, down);
    this.moved();
  }

  pan(across, down) {
    const [along, aside] = this.viewport.turn(across, down);
    this.viewport.time.pan(along);
    this.viewport.distance.pan(aside);
    this.moved({ leavesNow: along !== 0 });
  }

  /** A pan that is part of a drag, or with null the drag's end. */
  drag(moved) {
    this.isDragged = moved !== null;
    this.pan(...(moved ?? [0, 0]));
  }

  fit() {
    this.viewport.time.fit();
    this.viewport.distance.fit();
    this.moved({ leavesNow: true });
  }

  moved({ leavesNow = false } = {}) {
    this.isSteered = true;
    this.pointer.say(null, null);
    if (leavesNow && this.followsNow) {
      this.followsNow = false;
      this.tell("change");
    }
    this.request ??= requestAnimationFrame(() => {
      this.request = null;
      if (!this.slide.drawing) return;
      this.slide.follow(this.isDragged);
      this.drawFrame();
    });
  }

  measure() {
    return `${this.element.clientWidth} ${this.element.clientHeight}`;
  }

  /** Draw everything afresh, to fill the element. */
  draw() {
    cancelAnimationFrame(this.request);
    Object.assign(this, { request: null, size: this.measure() });
    if (!layOutGraph(this.graph, this.viewport, this.element.clientWidth, this.element.clientHeight)) return;
    this.slide.draw();
    this.drawFrame({ slides: false });
    this.dim();
  }

  drawFrame({ slides = this.isDragged } = {}) {
    for (const part of this.frameParts) part.draw(slides);
    this.cursorLayer.replaceChildren(this.pointer.draw());
    if (this.slide.drawing) this.slide.place();
    this.tell("view");
  }

  drawLit() {
    this.slide.drawLit();
    this.dim();
  }

  dim() {
    for (const [name, isOn] of Object.entries(dimmingOf(this.scene))) this.element.classList.toggle(name, isOn);
  }
}
