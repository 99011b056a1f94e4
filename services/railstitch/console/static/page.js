"use strict";
// The console's page, for a report and for a live plan. It tells of "select", "area", "graph" and "update".

const PAGE_TABS = [MatchingTab, TracksTab, LineupsTab, DeviationsTab, CrewsTab, DwellTab, PunctualityTab, DelayTab, HoldsTab, CheckTab];
const PAGE_CAUTION = "Decision support, not a movement authority.";

class Page extends EventTarget {
  constructor(view, tabs = PAGE_TABS) {
    super();
    Object.assign(this, { graph: null, selected: null, area: null });
    const slot = (name) => [name, html("div", { class: `slot slot-${name}` })];
    this.slots = Object.fromEntries(["status", "actions", "banner", "side"].map(slot));
    this.title = html("div", { class: "title" });
    this.facts = html("p", { class: "note facts" });
    this.figures = html("dl", { class: "figures" });
    this.warning = html("div", { id: "faults", class: "warning", role: "alert" });
    this.drawing = html("div", { class: "drawing" });
    this.obstacles = html("section", { id: "obstacles", class: "card prose", tabindex: 0, "aria-label": "Why there is no plan" });
    this.voice = html("div", { class: "visually-hidden", role: "status" });
    this.dock = new Dock(this, tabs);
    this.element = this.frame();
    this.take(view);
  }

  frame() {
    const { status, actions, banner, side } = this.slots;
    const toReports = () => this.dock.list.querySelector('[aria-selected="true"]')?.focus();
    const skip = html("button", { type: "button", class: "skip", click: toReports }, "Skip to the reports");
    const names = html("div", { class: "names" }, html("div", { class: "title-line" }, this.title, status), this.facts);
    const tools = html("div", { class: "tools" }, themeSwitch(), pushButton("Print", () => print()), actions);
    const views = html("div", { class: "views" }, this.drawing, this.obstacles, this.dock.element);
    return html(
      "div",
      { class: "page" },
      html("header", { class: "heading" }, skip, names, this.figures, tools),
      this.warning,
      banner,
      html("main", {}, views, side),
      html("footer", { class: "note" }, `Railstitch. ${PAGE_CAUTION}`),
      this.voice,
    );
  }

  /** Call once the element is in the document. The graph is on the screen before any tab is drawn. */
  start() {
    this.dock.drawFrame();
    this.graph?.draw();
    requestAnimationFrame(() => setTimeout(() => this.dock.draw()));
  }

  /** Show another plan. What the reader has scrolled, sorted, filtered, opened or selected stays. */
  update(view) {
    this.take(view);
    this.dock.refresh();
    this.tell("update", view);
  }

  setNow(now) {
    const isNewMinute = Math.floor(now / MINUTE) !== Math.floor(this.now / MINUTE);
    this.now = now;
    this.graph?.setNow(now);
    this.drawFigures();
    if (isNewMinute) this.dock.refresh();
    else this.dock.drawFrame();
  }

  /** Select a train everywhere, or none with null. */
  select(id) {
    if (!this.graph || !this.view.graph) this.noteSelection(id);
    else if (this.trains.has(id)) this.graph.reveal(id);
    else this.graph.select(null);
  }

  /** Select the first of some trains, or the one after that which is selected. */
  selectAmong(ids) {
    if (ids.length) this.select(ids[(ids.indexOf(this.selected) + 1) % ids.length]);
  }

  showArea(id) {
    this.graph?.showArea(id);
  }

  /** `badge` gives a short text to stand beside the title. It is asked again at each `update` and `setNow`. */
  addTab({ id, title, element, badge = null }) {
    this.dock.add({ id, title, badge, applies: () => true, make: () => ({ element }) });
    this.dock.drawFrame();
  }

  showTab(id) {
    this.dock.show(id);
  }

  /** Say something to a screen reader. */
  announce(text) {
    this.voice.textContent = text;
  }

  /** The railway's clock never runs back for a plan that was made a moment ago. */
  take(view) {
    this.view = view;
    this.now = view.now === null ? null : Math.max(view.now, this.now ?? view.now);
    this.clock = new Clock(view.periods);
    this.trains = new Map(view.graph?.trains.map((train) => [train.id, train]));
    morph(this.title, html("h1", {}, view.title), statusPill(view));
    morph(this.facts, factsLine(view, this.clock));
    morph(this.warning, faultWarning(view, () => this.showTab(CheckTab.id)));
    morph(this.obstacles, !view.graph && noPlanAccount(view));
    this.drawFigures();
    [this.drawing.hidden, this.obstacles.hidden] = [!view.graph, Boolean(view.graph)];
    if (view.graph) this.takeGraph(view.graph);
  }

  drawFigures() {
    morph(this.figures, headingFigures(this.view, this.clock, this.now));
  }

  takeGraph(drawn) {
    const isFirst = !this.graph;
    if (isFirst) this.makeGraph(drawn);
    else this.graph.update(drawn, this.clock);
    if (this.now !== null) this.graph.setNow(this.now);
    if (isFirst) this.tell("graph", this.graph);
  }

  makeGraph(drawn) {
    this.graph = new TrainGraph(drawn, this.clock);
    this.graph.addEventListener("select", ({ detail: train }) => this.noteSelection(train?.id ?? null));
    this.graph.addEventListener("area", ({ detail: area }) => {
      this.area = area;
      this.dock.refresh();
      this.tell("area", area);
    });
    this.drawing.append(graphPanel(this.graph));
  }

  noteSelection(id) {
    if (id === this.selected) return;
    this.selected = id;
    this.dock.seek();
    this.tell("select", id);
  }

  tell(kind, detail) {
    this.dispatchEvent(new CustomEvent(kind, { detail }));
  }
}
