"use strict";
// The train graph. Its events are "select", "area", "pick" and "stretch"; "change" for anything
// that its legend or controls show; and "view" when the window has moved.

const ENOUGH_TO_SEE = 150;
const NOW_DRIFT = 2;
const FOLLOWED_SPAN = 6 * HOUR;

class TrainGraph extends GraphWindow {
  constructor(graph, clock) {
    super(graph, clock);
    Object.assign(this, { area: null, isEven: false, spot: null });
    /** A place beside the selected train's times for a page's own buttons. */
    this.actions = html("div", { class: "train-actions" });
    for (const steer of [steerByPointer, steerByWheel, steerByKeys]) steer(this);
  }

  /** Take a newer plan. The view, the selection, the mode and a what-if all stay. */
  update(graph, clock = this.clock) {
    this.rearrange(() => this.scene.take(graph, clock));
  }

  /** Lay a what-if over the plan, or take it off with null. */
  overlay(graph, affected = null) {
    this.rearrange(() => this.scene.overlay(graph, affected));
  }

  /** Show one area, or with null the whole corridor. */
  showArea(id) {
    const area = this.graph.bands.some((band) => band.id && band.id === id) ? id : null;
    if (area === this.area) return;
    this.viewport.distance.fit();
    this.rearrange(() => (this.area = area));
    this.tell("area", area);
  }

  setMode(mode) {
    this.rearrange(() => (this.scene.wantedMode = mode));
  }

  setProjections(areShown) {
    this.rearrange(() => (this.scene.showsProjections = areShown));
  }

  setSwapped(isSwapped) {
    this.rearrange(() => (this.viewport.isSwapped = isSwapped));
  }

  setEven(isEven) {
    this.rearrange(() => (this.isEven = isEven));
  }

  rearrange(change) {
    const { scene, viewport } = this;
    const hadSelection = Boolean(scene.selected);
    change();
    viewport.distance.respace(this.isEven ? evenSpacing(scene.graph) : TRUE_SPACING);
    viewport.distance.limit(...distanceExtent(scene.graph, this.area, viewport.distance.spacing));
    viewport.time.limit(...timeExtent(scene));
    this.pointer.say(null, null);
    this.draw();
    if (hadSelection && !scene.selected) this.select(null);
    this.tell("change");
  }

  /** Move the now-line, or take it away with null. The trains are drawn again only when it would show. */
  setNow(now) {
    const { scene, slide } = this;
    const { time } = this.viewport;
    const isNew = (now === null) !== (scene.now === null);
    scene.now = now;
    if (isNew || now > time.most) this.rearrange(() => {});
    if (now === null) return;
    if (this.followsNow || (isNew && !this.isSteered)) time.show(now - PAST_SHARE * time.span, time.span);
    const hasDrifted = slide.drawing && Math.abs(now - slide.drawing.now) * time.pixelsEach >= NOW_DRIFT;
    if ((isNew || hasDrifted) && !this.isDragged) this.draw();
    else if (slide.drawing) this.drawFrame();
  }

  /** Keep the now-line in one place, and let the trains go by it. */
  followNow(follows) {
    const { time } = this.viewport;
    this.followsNow = follows && this.scene.now !== null;
    const span = time.isWhole ? Math.min(time.span / 2, FOLLOWED_SPAN) : time.span;
    this.rearrange(() => this.followsNow && time.show(this.scene.now - PAST_SHARE * span, span));
  }

  /** Go to a time, in an area if one is given, and select a train if one is. */
  lookAt({ time, area, train }) {
    const band = this.graph.bands.find(({ id }) => id && id === area);
    if (band && this.area && this.area !== area) this.showArea(area);
    if (band && !this.viewport.distance.meets(band.top, band.bottom)) this.viewport.distance.centre((band.top + band.bottom) / 2);
    this.viewport.time.centre(time);
    this.moved({ leavesNow: true });
    if (train) this.select(train);
  }

  bringIntoView(at, y) {
    const { time, distance } = this.viewport;
    if (this.viewport.shows(at, y)) return;
    const { spacing, least, most } = distance;
    if (spacing.spread(y) < least - 1 || spacing.spread(y) > most + 1) this.showArea(bandNear(this.graph, y).id);
    if (!time.meets(at)) time.centre(at);
    if (!distance.meets(y)) distance.centre(y);
    this.moved({ leavesNow: true });
    this.draw();
  }

  /** Select a train by its id, or none with null. */
  select(id) {
    this.scene.selectedId = this.trains.has(id) ? id : null;
    this.drawLit();
    this.tell("select", this.selected);
    this.tell("change");
  }

  /** Select a train, and move to it unless enough of it shows already. */
  reveal(id) {
    const { viewport } = this;
    const lines = this.trains.get(id)?.lines ?? [];
    const showing = clipRuns(onScreen(lines, viewport), viewport.plot).flatMap((run) => pacesAlong(run, 1)).length;
    if (lines.length && showing < ENOUGH_TO_SEE) {
      const band = this.graph.bands.find((each) => each.id === this.area);
      const inArea = lines.flat().filter(([, y]) => !band || (y >= band.top && y <= band.bottom));
      if (!inArea.length) this.showArea(null);
      const points = inArea.length ? inArea : lines.flat();
      const [at, y] = points[points.length >> 1];
      viewport.time.centre(at);
      viewport.distance.centre(y);
      this.moved({ leavesNow: true });
    }
    this.select(id);
  }

  /** With none selected, it begins with the first train in the window. */
  selectNext(step) {
    const trains = [...this.trains.values()].filter((train) => train === this.selected || runsThrough(train, this.area));
    const first = trains.findIndex((train) => this.viewport.time.meets(...spanOfLines(train.lines)));
    const index = this.selected ? trains.indexOf(this.selected) + step : Math.max(first, 0) + Math.min(step, 0);
    this.pointer.moveTo(null);
    this.reveal(trains.at(index % trains.length)?.id);
  }

  /** Bring out a train while it is pointed at, here or in a table. */
  highlight(id) {
    if (id === this.scene.hoveredId) return;
    this.scene.hoveredId = id;
    this.drawLit();
  }
}
