"use strict";
// Puts the live console together, and keeps it up with the news.

class LiveConsole {
  constructor(welcome) {
    this.state = new LiveState(welcome);
    this.page = new Page(welcome.blank.view);
    this.editor = welcome.person.may_edit ? new LiveEditor(this.state, this.page, () => this.draw()) : null;
    this.status = html("span", { class: "live-status", role: "status" });
    this.alarms = html("div", { class: "live-alarms", role: "alert" });
    this.notices = html("section", { class: "card live-notices", "aria-label": "Notices" });
    this.inForce = html("section", { class: "card live-in-force", "aria-label": "In force" });
    this.services = html("div", { class: "live-services" });
    this.fillSlots(this.page.slots);
    this.page.addTab({ id: "services", title: "Services", element: this.services, badge: () => this.servicesBadge() });
    document.body.replaceChildren(this.page.element);
    this.page.start();
  }

  fillSlots({ status, actions, banner, side }) {
    status.append(this.status);
    if (this.state.person.has_login) actions.append(personBadge(this.state.person));
    banner.append(this.alarms);
    side.append(html("div", { class: "live-side" }, this.editor?.element, this.editor?.whatIf, this.notices, this.inForce));
  }

  servicesBadge() {
    const unwell = this.state.services.filter(({ tone }) => tone === "bad").length;
    return unwell > 0 ? `${unwell} down` : "";
  }

  hear(kind, news) {
    if (kind === "standing") this.state.takeStanding(news);
    if (kind === "in_force") this.state.takeInForce(news);
    if (kind === "plan") this.showPlan(news);
    if (kind === "standing") this.page.setNow(this.state.now);
    this.draw();
  }

  /** Its revision counts only once it is drawn, so a drawing that fails is never taken for live. */
  showPlan(plan) {
    if (!plan.failure) this.page.update(plan.view);
    this.state.takePlan(plan);
    this.editor?.form?.refresh();
  }

  /** The alarms come first, so that they show even if the rest cannot be drawn. */
  draw() {
    const { state, page, editor } = this;
    morph(this.alarms, alarmBanners(state, page.clock));
    morph(this.status, linkStatus(state));
    document.body.classList.toggle("live-stale", Boolean(state.trouble));
    document.title = `${state.trouble ? "STALE · " : ""}${page.view.title} · Railstitch`;
    this.notices.hidden = state.plan.notices.length === 0;
    morph(this.notices, noticesSection(state.plan));
    morph(this.inForce, inForceSection(state, page, editor));
    morph(this.services, servicesTable(state));
    page.dock.drawFrame();
    editor?.draw();
  }
}

function startLiveConsole() {
  let live = null;
  let first = null;

  /** Another person or another railway needs another page. */
  function welcome(news) {
    const who = JSON.stringify([news.person, news.railway]);
    if (live === null) [live, first] = [new LiveConsole(news), who];
    else if (who !== first) location.reload();
  }

  function onLoss(refusal) {
    live?.state.lose(refusal);
    if (live) live.draw();
    else if (refusal.status === LIVE_STATUS.loggedOut) location.assign("login");
    else morph(document.body, html("p", { class: "live-banner live-alarm", role: "alert" }, refusal.message));
  }

  function onTick() {
    live?.state.tick();
    if (live?.state.awaited) live.draw();
  }

  new LiveLink({ onNews: (kind, news) => (kind === "welcome" ? welcome(news) : live.hear(kind, news)), onLoss, onTick }).run();
}

startLiveConsole();
