"use strict";
// A chart with time across: the hours, the now-line, zooming and panning.

const CHART_HOURS = 18;
const CHART_TICK_ROOM = 64;
const CHART_SHORTEST = 5 * MINUTE;
const CHART_ZOOM = 1.6;
const CHART_PAN = 80;
const CHART_WHEEL = [0.002, 0.06];
const CHART_DRAG = 4;
const CHART_WIDEST_NAME = 170;

/** Its items have a `start` and an `end`. A kind of it gives `layOutRows(height)`, and its `nameWidth`. */
class TimeChart extends Chart {
  constructor(options) {
    super(options, {
      "+": () => this.zoom(CHART_ZOOM),
      "=": () => this.zoom(CHART_ZOOM),
      "-": () => this.zoom(1 / CHART_ZOOM),
      0: () => this.fit(),
      ArrowLeft: () => this.pan(CHART_PAN),
      ArrowRight: () => this.pan(-CHART_PAN),
    });
    this.time = null;
    this.press = null;
    this.canvas.classList.add("pannable");
    this.scroller.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.listenToDrags();
  }

  /** A chart that has been zoomed stays on its hours. */
  set(data, items) {
    const timed = items.filter((item) => !item.isBackdrop);
    const earliest = timed.reduce((time, item) => Math.min(time, item.start), Infinity);
    const latest = timed.reduce((time, item) => Math.max(time, item.end), -Infinity);
    const start = data.now ?? data.clock.periods[0].start;
    const [first, last] = data.span ?? (timed.length ? [earliest, latest] : [start, start + HOUR]);
    const spare = Math.max((last - first) * 0.015, CHART_SHORTEST / 2);
    const [before, kept] = [this.time, this.time && !this.time.isWhole];
    const least = Math.min(first - spare, kept ? before.from : Infinity);
    this.time = new Scale(least, Math.max(last + spare, kept ? before.to : -Infinity), CHART_SHORTEST);
    if (kept) this.time.show(before.from, before.span);
    super.set(data, items);
  }

  zoom(factor, pixel) {
    this.time.zoom(factor, pixel);
    this.drawSoon();
  }

  pan(pixels) {
    this.time.pan(pixels);
    this.drawSoon();
  }

  fit() {
    this.time.fit();
    this.drawSoon();
  }

  controls() {
    const tools = super.controls();
    tools.prepend(
      pushButton("−", () => this.zoom(1 / CHART_ZOOM), "Zoom the chart out"),
      pushButton("+", () => this.zoom(CHART_ZOOM), "Zoom the chart in"),
      pushButton("Fit", () => this.fit(), "Fit the whole chart"),
    );
    return tools;
  }

  /** While there are more rows than room the wheel scrolls them, and zooms with Ctrl or Shift. */
  wheel(event) {
    const scrolls = this.scroller.scrollHeight > this.scroller.clientHeight;
    const turned = event.deltaY || (event.shiftKey ? event.deltaX : 0);
    if (!event.shiftKey && event.deltaX) this.pan(-event.deltaX);
    if (!event.ctrlKey && !event.shiftKey && (scrolls || (this.time.isWhole && turned > 0))) return;
    event.preventDefault();
    const rate = CHART_WHEEL[Math.min(event.deltaMode, 1)];
    this.zoom(Math.exp(-turned * rate), event.clientX - this.canvas.getBoundingClientRect().left);
  }

  listenToDrags() {
    const pointerdown = (event) => (this.press = { x: event.clientX, y: event.clientY, isDrag: false });
    const pointermove = (event) => {
      if (!this.press || event.buttons !== 1) return;
      const [across, down] = [event.clientX - this.press.x, event.clientY - this.press.y];
      if (!this.press.isDrag && Math.hypot(across, down) < CHART_DRAG) return;
      this.press = { x: event.clientX, y: event.clientY, isDrag: true };
      this.scroller.setPointerCapture(event.pointerId);
      this.scroller.scrollTop -= down;
      this.tip.hidden = true;
      this.pan(across);
    };
    fill(this.canvas, { pointerdown }, []);
    fill(this.scroller, { pointermove, pointerup: () => setTimeout(() => (this.press = null)) }, []);
  }

  click(event) {
    if (!this.press?.isDrag) super.click(event);
  }

  reveal(item) {
    if (!this.time.meets(item.start, item.end)) this.time.centre((item.start + item.end) / 2);
    this.draw();
    return super.reveal(item);
  }

  get headHeight() {
    return CHART_HEADING + CHART_HOURS;
  }

  layOut(width, room) {
    const { time, data } = this;
    const least = data.clock.hasDates ? textWidth("Wed 30 Sep") : 0;
    Object.assign(time, { near: Math.min(clamp(this.nameWidth, least, CHART_WIDEST_NAME) + 12, width / 3), far: width - 4 });
    const { height, names, shapes, key } = this.layOutRows(room - this.headHeight);
    const bottom = this.headHeight + height;
    const rule = (at, kind) => svg("line", { class: kind, x1: time.pixel(at), x2: time.pixel(at), y1: this.headHeight, y2: bottom });
    const [ticks, hasNow] = [this.ticks(), (data.now ?? null) !== null && time.meets(data.now, data.now)];
    const body = [
      svg("clipPath", { id: this.id }, svg("rect", { x: time.near, width: time.far - time.near, height: bottom })),
      names,
      ticks.map((at) => rule(at, "chart-tick")),
      svg("g", { "clip-path": `url(#${this.id})` }, shapes),
      hasNow && rule(data.now, "chart-now"),
    ];
    return { height: bottom, body, head: [this.hours(ticks), hasNow && this.nowFlag()], key };
  }

  ticks() {
    const { from, to, pixelsEach } = this.time;
    const least = CHART_TICK_ROOM / pixelsEach;
    return this.data.clock.ticks(from, to, TIME_STEPS.find((each) => each >= least) ?? Math.ceil(least / DAY) * DAY);
  }

  /** The date stands in the corner, and the day's name at each midnight. */
  hours(ticks) {
    const [{ time }, { clock }] = [this, this.data];
    const [y, midnights] = [CHART_HEADING + CHART_HOURS / 2, clock.newDays(time.from, time.to)];
    const label = (at) => {
      const [x, isNewDay] = [time.pixel(at), midnights.includes(at)];
      const text = isNewDay ? clock.date(at).split(" ", 2).join(" ") : clock.face(at);
      return x > time.near + 8 && x < time.far - 14 && svg("text", { class: isNewDay ? "chart-hour is-day" : "chart-hour", x, y }, text);
    };
    const date = clock.hasDates && clock.date(time.from).split(" ", 3).join(" ");
    return [date && svg("text", { class: "chart-note", y }, date), ticks.map(label)];
  }

  nowFlag() {
    const transform = `translate(${this.time.pixel(this.data.now)},${CHART_HEADING + CHART_HOURS / 2})`;
    const flag = svg("rect", { x: -16, y: -7, width: 32, height: 16, rx: 3 });
    return svg("g", { class: "chart-flag", transform }, flag, svg("text", { y: 1 }, "Now"));
  }
}
