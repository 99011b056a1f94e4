"use strict";
// The train graph: time across, distance down. It tells of a new selection by a "select" event.

const MARGIN = { top: 40, right: 10, bottom: 22 };
const TIP_OFFSET = 14;
const ENOUGH_TO_SEE = 300;

class TrainGraph extends EventTarget {
  static made = 0;

  constructor(graph, clock) {
    super();
    this.graph = graph;
    this.clock = clock;
    this.viewport = viewportOf(graph, clock);
    this.trains = new Map(graph.trains.map((train) => [train.id, train]));
    this.shown = new Map();
    this.selected = null;
    this.hovered = null;
    this.frame = null;
    this.margin = marginFor(graph);
    this.clipId = `plot-${TrainGraph.made++}`;

    this.canvas = svg("svg", { tabindex: 0, role: "application", "aria-label": "Train graph" });
    this.tip = html("div", { class: "tip", hidden: true });
    this.element = html("div", { class: "graph" }, this.canvas, this.tip);
    for (const steer of [steerByPointer, steerByWheel, steerByKeys]) steer(this);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  zoom(timeFactor, distanceFactor, [x, y] = []) {
    this.viewport.time.zoom(timeFactor, x);
    this.viewport.distance.zoom(distanceFactor, y);
    this.drawSoon();
  }

  pan(across, down) {
    this.viewport.time.pan(across);
    this.viewport.distance.pan(down);
    this.drawSoon();
  }

  fit() {
    this.viewport.time.fit();
    this.viewport.distance.fit();
    this.drawSoon();
  }

  /** Select a train by its id, or none with null. */
  select(id) {
    this.selected = this.trains.get(id) ?? null;
    this.draw();
    this.dispatchEvent(new CustomEvent("select", { detail: this.selected }));
  }

  /** Select a train, and move to it unless enough of it shows already. */
  reveal(id) {
    const train = this.trains.get(id);
    const showing = (this.shown.get(train) ?? []).flatMap((run) => paced(run, 1)).length;
    if (train && showing < ENOUGH_TO_SEE) {
      const [line] = train.lines;
      const [at, y] = line[Math.floor(line.length / 2)];
      this.viewport.time.centre(at);
      this.viewport.distance.centre(y);
    }
    this.select(id);
  }

  selectNext(step) {
    const { trains } = this.graph;
    const index = this.selected ? trains.indexOf(this.selected) + step : Math.min(step, 0);
    this.reveal(trains.at(index % trains.length)?.id);
  }

  trainAt(point) {
    return isInside(point, this.viewport) ? trainAt(point, this.shown) : null;
  }

  /** Bring out a train while it is pointed at, here or in a table. */
  highlight(id) {
    const train = this.trains.get(id) ?? null;
    if (train !== this.hovered) {
      this.hovered = train;
      this.dimOthers();
    }
  }

  hover(point) {
    const { graph, viewport, clock } = this;
    const train = point && this.trainAt(point);
    const closure = point && isInside(point, viewport) && closureAt(point, graph, viewport);
    this.highlight(train?.id);
    this.canvas.classList.toggle("over-train", Boolean(train));
    if (train) this.showTip(point, describeTrain(train, point, graph, viewport, clock));
    else if (closure) this.showTip(point, describeClosure(closure, clock));
    else this.tip.hidden = true;
  }

  showTip([x, y], [heading, ...lines]) {
    const { tip, element } = this;
    tip.replaceChildren(html("strong", {}, heading), ...lines.map((line) => html("div", {}, line)));
    tip.hidden = false;
    const beside = (at, size, room) =>
      `${Math.max(at + TIP_OFFSET + size < room ? at + TIP_OFFSET : at - TIP_OFFSET - size, 0)}px`;
    tip.style.left = beside(x, tip.offsetWidth, element.clientWidth);
    tip.style.top = beside(y, tip.offsetHeight, element.clientHeight);
  }

  dimOthers() {
    const lit = [this.selected?.id, this.hovered?.id];
    this.canvas.classList.toggle("dimmed", Boolean(this.selected || this.hovered));
    for (const part of this.canvas.querySelectorAll("[data-train]")) {
      part.classList.toggle("lit", lit.includes(part.dataset.train));
    }
  }

  drawSoon() {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  /** Draw to fill the element, or at another size, as for paper. */
  draw(width = this.element.clientWidth, height = this.element.clientHeight) {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    const { graph, viewport, clock } = this;
    const { time, distance } = viewport;
    const left = Math.min(this.margin, width / 3);
    Object.assign(time, { near: left, far: width - MARGIN.right });
    Object.assign(distance, { near: MARGIN.top, far: height - MARGIN.bottom });
    if (time.far <= time.near || distance.far <= distance.near) return;

    const plot = { x: left, y: MARGIN.top, width: time.far - left, height: distance.far - MARGIN.top };
    this.canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.canvas.replaceChildren(
      svg("clipPath", { id: this.clipId }, svg("rect", plot)),
      svg("g", {}, drawAreas(graph, viewport), drawHours(clock, viewport), drawPlaces(graph, viewport)),
      svg("g", { "clip-path": `url(#${this.clipId})` }, drawRestrictions(graph, viewport), this.drawTrains()),
    );
    this.dimOthers();
  }

  drawTrains() {
    const { viewport } = this;
    const firstToChoose = new Set([this.selected, ...this.graph.trains].filter(Boolean));
    const traced = [...firstToChoose].map((train) => [train, onScreen(train.lines, viewport)]);
    this.shown = new Map(traced.filter(([, runs]) => runs.length));
    const isCrowded = this.shown.size > CROWD;
    this.canvas.classList.toggle("crowded", isCrowded);
    return [
      [...this.shown].reverse().map(([train, runs]) => drawTrain(train, runs, viewport, isCrowded)),
      placeLabels(this.shown, viewport, isCrowded).map(drawLabel),
    ];
  }
}
