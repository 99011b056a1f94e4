"use strict";
// Which part of the graph is shown, and where on the screen.

const SHORTEST_VIEW = 5 * MINUTE;
const DEEPEST_ZOOM = 400;
const SPARE_SHARE = 0.012;
const TRUE_SPACING = { spread: (value) => value, gather: (value) => value };

/**
 * One axis: a window, `from` to `to`, on the whole, laid on the pixels `near` to `far`.
 * The window and the whole are counted in values as `spacing` has spread them.
 */
class Scale {
  constructor(least, most, narrowest) {
    Object.assign(this, { least, most, narrowest, near: 0, far: 1, spacing: TRUE_SPACING });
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
    return this.near + (this.spacing.spread(value) - this.from) * this.pixelsEach;
  }

  value(pixel) {
    return this.spacing.gather(this.from + (pixel - this.near) / this.pixelsEach);
  }

  /** The pixel, or the edge of the plot if it lies beyond. */
  within(value) {
    return clamp(this.pixel(value), this.near, this.far);
  }

  meets(from, to = from) {
    return this.spacing.spread(from) <= this.to && this.spacing.spread(to) >= this.from;
  }

  /** What is under `pixel` stays there. */
  zoom(factor, pixel = (this.near + this.far) / 2) {
    const share = clamp((pixel - this.near) / (this.far - this.near), 0, 1);
    const span = Math.min(Math.max(this.span / factor, this.narrowest), this.most - this.least);
    this.show(this.from + share * (this.span - span), span);
  }

  pan(pixels) {
    this.show(this.from - pixels / this.pixelsEach, this.span);
  }

  centre(value) {
    this.show(this.spacing.spread(value) - this.span / 2, this.span);
  }

  /** The whole has changed. A window that was chosen stays, even if nothing is left in it. */
  limit(least, most) {
    if (this.isWhole) Object.assign(this, { least, most, from: least, to: most });
    else Object.assign(this, { least: Math.min(least, this.from), most: Math.max(most, this.to) });
  }

  /** The same places stay in the window. */
  respace(spacing) {
    for (const end of ["least", "most", "from", "to"]) this[end] = spacing.spread(this.spacing.gather(this[end]));
    this.spacing = spacing;
  }

  /** Where a drawing to another scale now begins in the plot, how it is stretched, and what it leaves bare. */
  shiftOf(drawn) {
    const { from, to, pixelsEach } = this;
    const bare = Math.max(drawn.from - from, to - drawn.to) * pixelsEach;
    return { by: (drawn.from - from) * pixelsEach, stretch: pixelsEach / drawn.pixelsEach, bare };
  }

  /** A copy that reaches further each way, by whole pixels and up to this share of its length. */
  widened(share) {
    const reach = (room) => Math.round(Math.min(room, this.span * share) * this.pixelsEach);
    const [before, after] = [reach(this.from - this.least), reach(this.most - this.to)];
    return Object.assign(new Scale(0, 1, 0), this, {
      near: this.near - before,
      far: this.far + after,
      from: this.from - before / this.pixelsEach,
      to: this.to + after / this.pixelsEach,
    });
  }
}

/** Time runs across and distance down, unless they are swapped. */
class Viewport {
  constructor(time, distance, isSwapped = false) {
    Object.assign(this, { time, distance, isSwapped });
  }

  /** Anything given for time and distance, as for x and y; and so also the other way. */
  turn(one, other) {
    return this.isSwapped ? [other, one] : [one, other];
  }

  point(at, y) {
    return this.turn(this.time.pixel(at), this.distance.pixel(y));
  }

  /** The time and the height at a point of the screen. */
  under(point) {
    const [along, down] = this.turn(...point);
    return [this.time.value(along), this.distance.value(down)];
  }

  shows(at, y) {
    return this.time.meets(at) && this.distance.meets(y);
  }

  /** A rectangle's attributes, from pixels along the time axis and the distance axis. */
  rectangle(start, end, top, bottom) {
    if (this.isSwapped) return { x: top, y: start, width: bottom - top, height: end - start };
    return { x: start, y: top, width: end - start, height: bottom - top };
  }

  segment(start, end, top, bottom) {
    return this.isSwapped ? { x1: top, y1: start, x2: bottom, y2: end } : { x1: start, y1: top, x2: end, y2: bottom };
  }

  get plot() {
    return this.rectangle(this.time.near, this.time.far, this.distance.near, this.distance.far);
  }

  lay({ x, y, width, height }) {
    const [across, down] = this.turn(this.time, this.distance);
    Object.assign(across, { near: x, far: x + width });
    Object.assign(down, { near: y, far: y + height });
  }

  widened(share) {
    return new Viewport(this.time.widened(share), this.distance.widened(share), this.isSwapped);
  }
}

function isInside(point, box) {
  return point[0] >= box.x && point[0] <= box.x + box.width && point[1] >= box.y && point[1] <= box.y + box.height;
}
