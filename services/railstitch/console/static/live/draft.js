"use strict";
// The what-if: some changes, the plan that they give, and publishing it.

const LIVE_SEARCH = { quick: 1, long: 10 };

class LiveDraft {
  constructor({ onChange, onPublished }) {
    Object.assign(this, { onChange, onPublished });
    this.clear();
  }

  clear() {
    /** Each is a wish with its text. */
    this.entries = [];
    /** The oldest revision that any of them was decided on. */
    this.revision = Infinity;
    this.id = null;
    this.trial = null;
    this.refusal = null;
    this.isTrying = this.isPublishing = this.isInDoubt = false;
  }

  /** Its changes may be stored, so they must be sent again just as they are. */
  get isLocked() {
    return this.isPublishing || this.isInDoubt;
  }

  add(entry, revision, replaced = null) {
    const at = this.entries.indexOf(replaced);
    this.entries = at < 0 ? [...this.entries, entry] : this.entries.with(at, entry);
    this.tryOn(Math.min(this.revision, revision));
  }

  remove(entry) {
    this.entries = this.entries.filter((each) => each !== entry);
    if (this.entries.length > 0) this.tryOn(this.revision);
    else this.discard();
  }

  async tryOn(revision, seconds = LIVE_SEARCH.quick) {
    this.forget();
    const id = [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
    Object.assign(this, { id, revision, seconds, trial: null, refusal: null, isTrying: true });
    this.onChange();
    const wishes = this.entries.map((entry) => entry.wish);
    const outcome = await askConsole("attempt", { id, revision, seconds, wishes }).then(
      (trial) => ({ trial, revision: trial.revision }),
      (refusal) => ({ refusal }),
    );
    if (this.id !== id) return;
    Object.assign(this, outcome, { isTrying: false });
    this.onChange();
  }

  async publish() {
    Object.assign(this, { isPublishing: true, refusal: null });
    this.onChange();
    const { id, entries } = this;
    const outcome = await askConsole("publish", { id }).catch((refusal) => ({ refusal }));
    if (outcome.refusal) this.refuse(outcome.refusal);
    else this.clear();
    this.onChange();
    if (!outcome.refusal) this.onPublished(entries, outcome.revision);
  }

  /** Only the service's word that it has not begun ends a doubt. */
  refuse(refusal) {
    const isVoid = [LIVE_STATUS.stale, LIVE_STATUS.gone].includes(refusal.status);
    Object.assign(this, { refusal, isPublishing: false, isInDoubt: !isVoid && (this.isInDoubt || !refusal.isTurnedAway) });
    if (isVoid) this.trial = null;
  }

  discard() {
    this.forget();
    this.clear();
    this.onChange();
  }

  /** The service holds off refining while a what-if waits. If it does not hear this, it forgets in time. */
  forget() {
    if (this.id) askConsole("discard", { id: this.id }).catch(() => {});
  }
}
