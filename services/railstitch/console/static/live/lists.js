"use strict";
// How things stand: the link, the banners, the changes in force and the services.

const LIVE_MARKS = { good: "●", warn: "▲", bad: "✕" };

function liveStatus(tone, text) {
  return html("span", { class: `status ${tone}` }, html("span", { "aria-hidden": "true" }, `${LIVE_MARKS[tone]} `), text);
}

function linkStatus(state) {
  if (state.trouble) return liveStatus("bad", state.revision ? `Stale · revision ${state.revision}` : "No plan to show");
  if (!state.revision) return liveStatus("warn", state.hasHeard && !state.awaited ? "No plan yet" : "Connecting");
  if (state.plan.view.faults.length > 0) return liveStatus("bad", `Fails the check · revision ${state.revision}`);
  return liveStatus(state.standing.warnings.length > 0 ? "warn" : "good", `Live · revision ${state.revision}`);
}

function troubleBanner(state, clock) {
  const { title, words, mustLogIn } = state.trouble;
  const shown = `The plan shown is stale: revision ${state.revision}, made at ${clock.time(state.plan.view.now)}. Do not dispatch from it.`;
  return html(
    "div",
    { class: "live-banner live-alarm" },
    html("strong", {}, title),
    html("span", {}, state.revision > 0 && html("b", {}, `${shown} `), words, !mustLogIn && " This page keeps trying."),
    mustLogIn && html("a", { href: "login", target: "_blank" }, "Log in"),
  );
}

function alarmBanners(state, clock) {
  const warnings = state.trouble ? [] : state.standing.warnings;
  return [
    state.trouble && troubleBanner(state, clock),
    warnings.length > 0 && html("div", { class: "live-banner live-warning" }, html("strong", {}, "Warning"), html("span", {}, warnings.join(" "))),
  ];
}

function noticesSection({ notices }) {
  return [html("h2", {}, "Notices"), html("ul", { class: "live-list" }, notices.map((text) => html("li", {}, text)))];
}

/** `editor` is null for those who may only look. */
function inForceSection(state, page, editor) {
  const { events, silent, failure, isAwaited } = state.inForce;
  return [
    html("h2", {}, "In force", events.length > 0 && html("span", { class: "note" }, String(events.length))),
    html("p", { class: "live-caution" }, failure ? `This list may be out of date. ${failure}` : silent.length > 0 && `Those of ${silent.join(", ")} are missing: there is no answer.`),
    events.length > 0
      ? html("ul", { class: "live-list" }, events.map((event) => inForceRow(event, state, page, editor)))
      : html("p", { class: "note" }, isAwaited ? "Not yet known." : "No closure, hold, delay or lock is in force."),
  ];
}

function inForceRow(event, state, page, editor) {
  const isSetAside = state.plan.set_aside.some(([area, id]) => area === event.area && id === event.request_id);
  const lift = () => ({ class: "live-link", "aria-label": `Lift: ${event.text}`, disabled: !editor.canEdit || editor.isLifting(event), click: () => editor.lift(event) });
  return html(
    "li",
    {},
    html("span", { class: "live-text" }, liveWords(event.text, event.train), isSetAside && html("strong", { class: "live-worse" }, " Set aside: the plan does not keep it.")),
    html(
      "span",
      { class: "live-under" },
      html("span", { class: "note" }, `${event.area || "Corridor"} · ${event.who} · ${page.clock.time(event.at)}`),
      state.train(event.train) && html("button", { class: "live-link", "aria-label": `Show ${event.train}`, click: () => page.select(event.train) }, "Show"),
      editor && event.may_lift && html("button", lift(), "Lift"),
    ),
  );
}

function servicesTable({ services, railway }) {
  const names = new Map(railway.areas.map(({ id, name }) => [id, name]));
  const row = ({ name, state, tone, detail }) =>
    html("tr", {}, cell([html("b", {}, name), names.get(name) !== name && ` ${names.get(name) ?? ""}`]), cell(liveStatus(tone, spoken(state))), cell(detail, "wide"));
  return table(["Service", "State", "Details"], services.map(row));
}

function personBadge({ name, role, area, has_login: hasLogin }) {
  return html(
    "span",
    { class: "live-person" },
    html("span", {}, html("b", {}, name), " ", html("span", { class: "note" }, area ? `${role} of ${area}` : role)),
    hasLogin && html("form", { method: "post", action: "logout" }, html("button", {}, "Log out")),
  );
}
