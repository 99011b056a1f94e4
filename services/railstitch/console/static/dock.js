"use strict";
// The tabs under the train graph. Each is made when it is first shown, and drawn only while in sight.

const DOCK_SHARES = { least: 15, usual: 31, large: 70, most: 85, step: 5 };
const DOCK_NEEDS = 700;

class Dock {
  /** It starts shut in a window too low for both it and the graph. */
  constructor(page, kinds) {
    Object.assign(this, { page, entries: [], chosen: null, share: DOCK_SHARES.usual, isOpen: innerHeight >= DOCK_NEEDS });
    this.list = html("div", { role: "tablist", "aria-label": "Reports", keydown: this.tabKeys() });
    this.panels = html("div", { class: "dock-panels", id: "dock-panels" });
    this.area = pushButton("", () => page.showArea(null), "Show all areas");
    this.enlarge = pushButton("", () => this.resize(this.isLarge ? DOCK_SHARES.usual : DOCK_SHARES.large));
    this.shut = pushButton("", () => this.setOpen(!this.isOpen));
    this.grip = this.makeGrip();
    const tools = html("div", { class: "tools" }, this.area, this.enlarge, this.shut);
    const bar = html("div", { class: "dock-bar" }, this.list, tools);
    this.element = html("section", { class: "dock card", "aria-label": "Reports" }, this.grip, bar, this.panels);
    for (const Kind of kinds) {
      const { id, title } = Kind;
      this.add({ id, title, applies: Kind.applies, badge: Kind.badge, make: () => new Kind(page) });
    }
    addEventListener("beforeprint", () => this.offered.forEach((entry) => this.drawTab(entry)));
  }

  add({ id, title, applies, badge, make }) {
    const names = { id: `tab-${id}`, "aria-controls": id };
    const button = html("button", { type: "button", role: "tab", ...names, click: () => this.show(id) });
    const panel = html("div", { id, role: "tabpanel", "aria-labelledby": names.id }, html("h2", { class: "on-paper" }, title));
    this.entries.push({ id, title, applies, badge, make, button, panel, tab: null, isStale: true, isSought: true });
    this.list.append(button);
    this.panels.append(panel);
  }

  /** A tab that is in use stays, even when a new plan gives it nothing to show. */
  get offered() {
    return this.entries.filter((entry) => entry.id === this.chosen || entry.applies(this.page.view));
  }

  get isLarge() {
    return this.isOpen && this.share > (DOCK_SHARES.usual + DOCK_SHARES.large) / 2;
  }

  show(id) {
    this.chosen = id;
    this.setOpen(true);
  }

  setOpen(isOpen) {
    this.isOpen = isOpen;
    this.draw();
  }

  resize(share) {
    this.share = clamp(Math.round(share * 10) / 10, DOCK_SHARES.least, DOCK_SHARES.most);
    this.setOpen(true);
  }

  /** The view, the area or the minute has changed. */
  refresh() {
    for (const entry of this.entries) entry.isStale = true;
    this.draw();
  }

  /** Another train is selected. */
  seek() {
    for (const entry of this.entries) entry.isSought = true;
    this.draw();
  }

  draw() {
    const current = this.drawFrame();
    if (current && this.isOpen) this.drawTab(current);
  }

  /** All but the content of the tabs. Gives the one that is in front. */
  drawFrame() {
    const { offered, page, isOpen } = this;
    const wanted = this.chosen ?? (page.view.faults.length ? CheckTab.id : null);
    const current = offered.find((entry) => entry.id === wanted) ?? offered[0];
    if (page.view.graph) this.chosen = current?.id ?? null;
    for (const entry of this.entries) this.drawHandle(entry, offered.includes(entry), entry === current);
    this.element.hidden = !current;
    this.element.classList.toggle("is-shut", !isOpen);
    this.element.style.flexBasis = isOpen ? `${this.share}%` : "auto";
    this.area.hidden = page.area === null;
    morph(this.area, `Only ${page.area} ×`);
    morph(this.enlarge, this.isLarge ? "Reduce" : "Enlarge");
    morph(fill(this.shut, { "aria-expanded": `${isOpen}`, "aria-controls": this.panels.id }, []), isOpen ? "Hide" : "Show");
    this.grip.setAttribute("aria-valuenow", this.share);
    return current;
  }

  drawHandle({ button, panel, title, badge }, isOffered, isCurrent) {
    const text = badge?.(this.page.view);
    morph(button, title, text && [" ", html("span", { class: "badge" }, `${text}`)]);
    fill(button, { "aria-selected": `${isCurrent}`, tabindex: isCurrent ? 0 : -1 }, []).hidden = !isOffered;
    panel.hidden = !isOffered;
    panel.classList.toggle("is-behind", !isCurrent);
  }

  drawTab(entry) {
    if (!entry.tab) entry.panel.append((entry.tab = entry.make()).element);
    const { isStale, isSought } = entry;
    Object.assign(entry, { isStale: false, isSought: false });
    if (isStale) entry.tab.draw?.(this.page.view);
    if (isSought) entry.tab.mark?.(this.page.selected, true);
  }

  tabKeys() {
    const go = (place) => (event) => {
      const { offered } = this;
      const next = offered.at(place(offered.findIndex((entry) => entry.button === event.target)) % offered.length);
      this.show(next.id);
      next.button.focus();
    };
    return keyActions({ ArrowRight: go((at) => at + 1), ArrowLeft: go((at) => at - 1), Home: go(() => 0), End: go(() => -1) });
  }

  makeGrip() {
    const { least, most, step } = DOCK_SHARES;
    const pointermove = (event) => {
      if (!this.grip.hasPointerCapture(event.pointerId)) return;
      const whole = this.element.parentElement.clientHeight;
      this.resize((100 * (this.element.getBoundingClientRect().bottom - event.clientY)) / whole);
    };
    const keydown = keyActions({
      ArrowUp: () => this.resize(this.share + step),
      ArrowDown: () => this.resize(this.share - step),
      Home: () => this.resize(least),
      End: () => this.resize(most),
      Enter: () => this.setOpen(!this.isOpen),
    });
    const aria = { role: "separator", "aria-label": "Height of the reports", "aria-valuemin": least, "aria-valuemax": most };
    const pointerdown = (event) => this.grip.setPointerCapture(event.pointerId);
    return html("div", { class: "dock-grip", tabindex: 0, ...aria, pointerdown, pointermove, keydown });
  }
}
