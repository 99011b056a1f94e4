"use strict";
// The form for one change. News from the console never alters what is in it.

const LIVE_WHAT_AND_WHERE = ["train", "other", "area", "track"];

class LiveForm {
  /** `onDone` gets the wish and its wording, and `onCancel` nothing. */
  constructor(kind, state, page, { onDone, onCancel, submit }) {
    Object.assign(this, { kind, state, page, onDone });
    /** What was on the screen when the change was begun. */
    this.revision = state.revision;
    this.touched = new Set();
    this.controls = new Map(LIVE_KINDS[kind].fields.map((name) => [name, this.control(name)]));
    this.complaint = html("p", { class: "live-error", id: "live-complaint", role: "alert" });
    const hasTimes = [...this.controls.keys()].some((name) => LIVE_FIELDS[name].isTime);
    this.element = html(
      "form",
      {
        class: "live-form",
        "aria-label": LIVE_KINDS[kind].title,
        submit: (event) => this.submit(event),
        keydown: (event) => event.key === "Escape" && onCancel(),
      },
      [...this.controls].map(([name, control]) => html("div", {}, html("label", { for: control.id }, this.labelOf(name)), control)),
      hasTimes && html("p", { class: "note" }, `Times are the railway's: ${page.view.time_zone}.`),
      this.complaint,
      html("p", { class: "live-buttons" }, html("button", { class: "primary" }, submit), html("button", { type: "button", click: onCancel }, "Cancel")),
    );
  }

  labelOf(name) {
    const { label, unit } = LIVE_FIELDS[name];
    return unit ? `${label} (${unit(this.state)})` : label;
  }

  control(name) {
    const { options, example } = LIVE_FIELDS[name];
    const input = () => {
      this.touched.add(name);
      this.complain(null);
      if (options) this.offer({});
    };
    const shared = { id: `live-${name}`, name, input, "aria-describedby": "live-complaint" };
    return options ? html("select", shared) : html("input", { ...shared, placeholder: example ?? null, autocomplete: "off", maxlength: 500 });
  }

  get values() {
    return { kind: this.kind, ...Object.fromEntries([...this.controls].map(([name, { value }]) => [name, value])) };
  }

  /** Fills in what has not been touched. A train or track that was chosen by hand keeps its place. */
  suggest(wish) {
    const isPlaced = LIVE_WHAT_AND_WHERE.some((name) => this.touched.has(name));
    const isFree = (name) => !this.touched.has(name) && !(isPlaced && LIVE_WHAT_AND_WHERE.includes(name));
    this.offer(Object.fromEntries([...this.controls.keys()].filter(isFree).map((name) => [name, wish[name] ?? ""])));
  }

  /** Starts from a change that was made before, as if it had just been typed. */
  resume(wish) {
    this.offer(wish, { keeps: true });
    this.touched = new Set(this.controls.keys());
  }

  /** After a new plan: what was chosen stays chosen, even if it is no longer on offer. */
  refresh() {
    this.offer({}, { keeps: true });
  }

  /** Field by field, since what one offers hangs on those before it. */
  offer(wanted, { keeps = false } = {}) {
    for (const [name, control] of this.controls) {
      const value = wanted[name] ?? control.value;
      const options = LIVE_FIELDS[name].options?.(this.state, this.values, this.page.clock);
      if (options) offerOptions(control, options, value, keeps);
      else if (control.value !== value) control.value = value;
    }
  }

  focus() {
    const needed = (name) => name !== "reason" && !(name === "track" && LIVE_KINDS[this.kind].anyTrack);
    const controls = [...this.controls].filter(([name]) => needed(name)).map(([, control]) => control);
    const control = controls.find(({ value }) => !value) ?? controls.at(-1);
    control.focus();
    control.select?.();
  }

  async submit(event) {
    event.preventDefault();
    const wish = { ...this.values, now: this.state.now };
    try {
      const { text } = await askConsole("word", wish);
      if (this.element.isConnected) this.onDone({ wish, text });
    } catch (refusal) {
      this.complain(refusal);
    }
  }

  complain(refusal) {
    const wrong = this.controls.get(refusal?.field);
    this.complaint.textContent = wrong ? `${this.labelOf(refusal.field)}: ${refusal.message}` : (refusal?.message ?? "");
    for (const control of this.controls.values()) control.setAttribute("aria-invalid", control === wrong);
    wrong?.focus();
  }
}

/** A list that is as it was is left alone, as it may be open. */
function offerOptions(select, options, value, keeps) {
  const has = options.some(([each]) => each === value);
  const all = has || !keeps || !value ? options : [...options, [value, value]];
  if (JSON.stringify(all) !== JSON.stringify([...select.options].map((option) => [option.value, option.textContent]))) {
    select.replaceChildren(...all.map(([each, text]) => new Option(text, each)));
  }
  select.selectedIndex = Math.max(0, all.findIndex(([each]) => each === value));
}
