"use strict";
// Which part of the graph is shown, and where on the screen.

const SHORTEST_VIEW = 5 * MINUTE;
const DEEPEST_ZOOM = 400;

/** One axis: a window, `from` to `to`, on the whole, laid on the pixels `near` to `far`. */
class Scale {
  constructor(least, most, narrowest) {
    Object.assign(this, { least, most, narrowest, near: 0, far: 1 });
    this.fit();
  }

  fit() {
    this.show(this.least, this.most - this.least);
  }

  show(from, span) {
    this.from = clamp(from, this.least, this.most - span);
    this.to = this.from + span;
  }

  get span() {
    return this.to - this.from;
  }

  get isWhole() {
    return this.span >= (this.most - this.least) * (1 - 1e-9);
  }

  get pixelsEach() {
    return (this.far - this.near) / this.span;
  }

  pixel(value) {
    return this.near + (value - this.from) * this.pixelsEach;
  }

  value(pixel) {
    return this.from + (pixel - this.near) / this.pixelsEach;
  }

  /** The pixel, or the edge of the plot if it lies beyond. */
  within(value) {
    return clamp(this.pixel(value), this.near, this.far);
  }

  meets(from, to) {
    return from <= this.to && to >= this.from;
  }

  /** What is under `pixel` stays there. */
  zoom(factor, pixel = (this.near + this.far) / 2) {
    const anchor = this.value(clamp(pixel, this.near, this.far));
    const span = clamp(this.span / factor, this.narrowest, this.most - this.least);
    this.show(anchor - ((anchor - this.from) * span) / this.span, span);
  }

  pan(pixels) {
    this.show(this.from - pixels / this.pixelsEach, this.span);
  }

  centre(value) {
    this.show(value - this.span / 2, this.span);
  }
}

/** When the first train starts and the last one ends. */
function timeSpan(graph) {
  const starts = graph.trains.map((train) => train.lines[0][0][0]);
  const ends = graph.trains.map((train) => train.lines.at(-1).at(-1)[0]);
  return starts.length ? [Math.min(...starts), Math.max(...ends)] : null;
}

/** `time` runs across and `distance` down, each with a little room around the trains. */
function viewportOf(graph, clock) {
  const { start } = clock.periods[0];
  const [first, last] = timeSpan(graph) ?? [start, start + HOUR];
  const spare = clamp((last - first) * 0.012, SHORTEST_VIEW / 2, HOUR);
  const edge = graph.height * 0.012;
  return {
    time: new Scale(first - spare, last + spare, SHORTEST_VIEW),
    distance: new Scale(-edge, graph.height + edge, graph.height / DEEPEST_ZOOM),
  };
}
