"use strict";
// Changing the plan: the buttons, the open form and the what-if.

const LIVE_TRAIN_KINDS = ["hold", "delay", "priority", "meet"];

class LiveEditor {
  /** `onChange` is called whenever there is something new to show. */
  constructor(state, page, onChange) {
    Object.assign(this, { state, page, onChange });
    this.draft = new LiveDraft({ onChange: () => this.draftChanged(), onPublished: (...done) => this.published(...done) });
    this.form = null;
    this.spot = {};
    this.drawn = null;
    this.buttons = this.buttonsFor(Object.keys(LIVE_KINDS));
    this.trainButtons = this.buttonsFor(LIVE_TRAIN_KINDS);
    this.formSlot = html("div");
    this.receipt = html("p", { class: "live-done", role: "status" });
    this.whatIf = html("section", { class: "card live-what-if", "aria-label": "What-if", tabindex: -1 });
    this.element = html(
      "section",
      { class: "card live-editor", "aria-label": "Change the plan" },
      html("h2", {}, "Change the plan"),
      html("div", { class: "live-kinds" }, [...this.buttons.values()]),
      html("p", { class: "note live-hint" }, "Click a train or a place first, or Shift-drag a closure. Nothing is live until you publish it."),
      this.formSlot,
      this.receipt,
    );
    page.addEventListener("graph", () => this.attach(page.graph));
  }

  buttonsFor(kinds) {
    const allowed = kinds.filter((kind) => !(LIVE_KINDS[kind].isChiefs && this.state.person.area));
    const toggle = (kind) => (this.form?.kind === kind ? this.form.focus() : this.open(kind));
    return new Map(allowed.map((kind) => [kind, html("button", { click: () => toggle(kind) }, LIVE_KINDS[kind].button)]));
  }

  attach(graph) {
    graph.addEventListener("pick", ({ detail }) => this.pick(detail));
    graph.addEventListener("stretch", ({ detail }) => this.stretch(detail));
    graph.actions.append(...this.trainButtons.values());
    this.drawn = null;
  }

  get canEdit() {
    return this.state.revision > 0 && !this.draft.isLocked;
  }

  pick(spot) {
    this.spot = spot ?? {};
    if (this.form && (this.spot.train || !this.form.controls.has("train"))) this.form.suggest(this.suggestion(this.form.kind));
  }

  stretch(spot) {
    this.pick(spot);
    const isIdle = !this.form || (this.form.controls.has("train") && this.form.touched.size === 0);
    if (isIdle && this.canEdit) this.open("close");
  }

  /** A train may also have been selected in a table, and then the last pick was of another. */
  suggestion(kind) {
    const { selected, area, clock } = this.page;
    const isForTrain = LIVE_TRAIN_KINDS.includes(kind);
    const spot = isForTrain && selected !== this.spot.train ? { train: selected } : this.spot;
    return suggestedWish(kind, { area, ...spot }, this.state, clock);
  }

  open(kind, entry = null) {
    const onDone = (done) => this.add(done, entry);
    const submit = this.draft.entries.length > 0 && !entry ? "Add to what-if" : "Try it";
    this.form = new LiveForm(kind, this.state, this.page, { onDone, onCancel: () => this.close(), submit });
    if (entry) this.form.resume(entry.wish);
    else this.form.suggest(this.suggestion(kind));
    this.formSlot.replaceChildren(this.form.element);
    this.receipt.textContent = "";
    this.onChange();
    this.form.focus();
  }

  edit(entry) {
    this.open(entry.wish.kind, entry);
  }

  close() {
    const { kind } = this.form;
    this.form = null;
    this.formSlot.replaceChildren();
    this.onChange();
    this.buttons.get(kind).focus();
  }

  add(entry, replaced) {
    if (this.draft.isLocked) return this.form.complain(new LiveRefusal("First finish publishing the what-if, or discard it."));
    const { revision } = this.form;
    this.close();
    this.draft.add(entry, revision, replaced);
    this.whatIf.focus();
  }

  lift({ area, request_id, text }) {
    this.receipt.textContent = "";
    this.draft.add({ wish: { kind: "lift", area, request_id, now: this.state.now }, text: `lift “${text}”` }, this.state.revision);
    this.whatIf.focus();
  }

  isLifting({ area, request_id }) {
    return this.draft.entries.some(({ wish }) => wish.area === area && wish.request_id === request_id);
  }

  draftChanged() {
    const hadFocus = this.whatIf.contains(document.activeElement);
    this.onChange();
    if (!hadFocus || (this.whatIf.contains(document.activeElement) && !document.activeElement.disabled && !this.whatIf.hidden)) return;
    (this.whatIf.hidden ? this.buttons.get("close") : this.whatIf).focus();
  }

  published(entries, revision) {
    const how = revision ? `Published as revision ${revision}` : "Stored";
    this.receipt.textContent = `${how}: ${entries.map((entry) => entry.text).join("; ")}.`;
  }

  draw() {
    for (const [kind, button] of [...this.buttons, ...this.trainButtons]) {
      button.disabled = !this.canEdit;
      button.setAttribute("aria-pressed", this.form?.kind === kind);
    }
    const isOpen = this.draft.entries.length > 0;
    this.element.classList.toggle("live-in-use", isOpen || Boolean(this.form));
    this.whatIf.hidden = !isOpen;
    morph(this.whatIf, isOpen && whatIfSection(this));
    this.overlay(this.draft.trial);
  }

  overlay(trial) {
    if (trial === this.drawn || !this.page.graph) return;
    this.drawn = trial;
    this.page.graph.overlay(trial?.graph ?? null, trial?.comparison.trains.map(({ train }) => train));
    if (trial) this.page.announce(`The what-if is planned: ${trialSummary(trial)}.`);
  }
}
