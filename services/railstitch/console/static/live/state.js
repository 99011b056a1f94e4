"use strict";
// What the console has told this page, and whether the plan on the screen can be trusted.

const LIVE_PATIENT_TICKS = 15;

class LiveState {
  constructor({ person, railway, blank }) {
    Object.assign(this, { person, railway });
    this.plan = blank;
    this.standing = { now: blank.view.now, revision: 0, services: [], warnings: [], outage: "" };
    this.inForce = { events: [], silent: [], isAwaited: true };
    this.loss = null;
    this.unreachable = "";
    this.planFailure = "";
    this.hasHeard = false;
    /** The service has gone back to a lower revision, as after a restore, and its plan is not yet here. */
    this.isWithdrawn = false;
    this.isCatchingUp = true;
    /** A revision that is known of but not yet here, and for how many ticks. */
    this.awaited = null;
  }

  get now() {
    return this.standing.now || this.plan.view.now;
  }

  get revision() {
    return this.plan.revision;
  }

  /** What the console calls for this person. */
  get service() {
    return this.person.area ? `the service of ${this.person.area}` : "the orchestrator";
  }

  lose(refusal) {
    this.loss = refusal;
    this.isCatchingUp = true;
  }

  takeStanding(standing) {
    this.loss = null;
    this.unreachable = standing.unreachable ?? "";
    this.isCatchingUp ||= Boolean(this.unreachable);
    if (this.unreachable) return;
    if (standing.revision < Math.min(this.standing.revision, this.revision)) Object.assign(this, { isWithdrawn: true, awaited: null });
    this.standing = standing;
    this.hasHeard = true;
    this.compare();
  }

  takePlan(plan) {
    this.planFailure = plan.failure ?? "";
    if (plan.failure) return;
    Object.assign(this, { plan, isWithdrawn: false });
    this.compare();
  }

  takeInForce(inForce) {
    this.inForce = inForce.failure ? { ...this.inForce, failure: inForce.failure } : inForce;
  }

  compare() {
    const { revision } = this.standing;
    if (this.revision >= Math.min(revision, this.awaited?.revision ?? revision)) {
      this.awaited = null;
      if (!this.loss && !this.unreachable) this.isCatchingUp = false;
    }
    if (revision > this.revision) this.awaited ??= { revision, ticks: 0 };
  }

  tick() {
    if (this.awaited) this.awaited.ticks += 1;
  }

  /** Null while the plan on the screen is the live one. */
  get trouble() {
    if (this.loss?.status === LIVE_STATUS.loggedOut) return { title: "Logged out", words: this.loss.message, mustLogIn: true };
    if (this.loss) return { title: "Connection lost", words: this.loss.message };
    if (this.unreachable) return { title: "Connection lost", words: `The console cannot reach ${this.service}. The Services tab has the details.` };
    if (this.standing.outage) return { title: "Planning has stopped", words: this.standing.outage };
    if (this.planFailure) return { title: "The latest plan cannot be shown", words: this.planFailure };
    if (this.isWithdrawn) return { title: "Catching up", words: `The service has gone back to revision ${this.standing.revision}.` };
    const isLate = this.awaited && (this.awaited.ticks > LIVE_PATIENT_TICKS || (this.isCatchingUp && this.revision));
    return isLate ? { title: "Catching up", words: `Revision ${this.standing.revision} is on its way.` } : null;
  }

  /** Nothing is known of the others once a link before them is lost. */
  get services() {
    const own = { name: "Console", state: "connected", tone: "good", detail: location.host };
    const unknown = this.standing.services.map(({ name }) => ({ name, state: "unknown", tone: "warn", detail: "" }));
    if (this.loss) return [{ ...own, state: "out of reach", tone: "bad", detail: this.loss.message }, ...unknown];
    if (!this.unreachable) return [own, ...this.standing.services];
    const lost = { name: this.person.area || "Orchestrator", state: "out of reach", tone: "bad", detail: this.unreachable };
    return [own, lost, ...unknown.filter(({ name }) => name !== lost.name)];
  }

  train(id) {
    return this.plan.trains.find((train) => train.id === id);
  }
}
