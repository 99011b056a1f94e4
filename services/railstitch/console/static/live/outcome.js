"use strict";
// What a what-if comes to: its changes, its cost, the trains that it affects, and what can be done with it.

function liveCost(cost) {
  return Math.round(cost).toLocaleString("en-US");
}

function liveSigned(amount, worded) {
  return Math.round(amount) === 0 ? "0" : `${amount > 0 ? "+" : "−"}${worded(Math.abs(amount))}`;
}

/** With a capital, unless it begins with the train's name. */
function liveWords(text, train) {
  return train && text.startsWith(`${train} `) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** "cost +120, 3 trains affected". */
function trialSummary({ comparison }) {
  const change = liveSigned(comparison.cost_after - comparison.cost_before, liveCost);
  return `cost ${change}, ${countOf(comparison.trains.length, "train")} affected`;
}

function whatIfSection(editor) {
  const { draft, state } = editor;
  const { trial, refusal } = draft;
  return [
    html("h2", {}, "What-if", html("span", { class: "note" }, `on revision ${draft.revision}`)),
    html("ol", { class: "live-list" }, draft.entries.map((entry) => entryRow(editor, entry))),
    html("div", {}, draft.isTrying && html("p", { class: "live-busy" }, `Searching for ${draft.seconds} s…`), trial && costFigures(trial.comparison)),
    html("div", { role: "alert" }, refusal && refusalNote(draft), newFaults(trial, state).map((text) => html("p", { class: "live-error" }, `It fails the check: ${text}`))),
    html("div", { class: "live-buttons" }, whatIfButtons(editor)),
    html("p", { class: "note" }, trial && prospects(editor)),
    html("div", {}, trial?.notices.filter((text) => !state.plan.notices.includes(text)).map((text) => html("p", { class: "live-caution" }, text))),
    trial && affectedTrains(editor, trial.comparison.trains),
  ];
}

/** A fault that the live plan has too must not keep a closure from being published. */
function newFaults(trial, state) {
  const known = new Set(state.plan.view.faults.map((fault) => fault.text));
  return trial?.faults.filter((text) => !known.has(text)) ?? [];
}

function entryRow(editor, entry) {
  const { draft } = editor;
  const action = (verb, click) => html("button", { class: "live-link", "aria-label": `${verb}: ${entry.text}`, disabled: draft.isLocked, click }, verb);
  return html(
    "li",
    {},
    html("span", { class: "live-text" }, liveWords(entry.text, entry.wish.train)),
    html(
      "span",
      { class: "live-under" },
      html("span", { class: "note" }, entry.wish.area || "Corridor"),
      entry.wish.kind !== "lift" && action("Edit", () => editor.edit(entry)),
      action("Remove", () => draft.remove(entry)),
    ),
  );
}

function costFigures({ cost_before: before, cost_after: after, trains }) {
  const figure = (name, value, under) => html("div", {}, html("dt", {}, name), html("dd", {}, value), html("dd", { class: "note" }, under));
  const later = trains.filter((train) => laterBy(train) >= MINUTE).length;
  return html(
    "dl",
    { class: "live-figures" },
    figure("Change in cost", html("span", { class: toneOfChange(after - before) }, liveSigned(after - before, liveCost)), `${liveCost(before)} → ${liveCost(after)}`),
    figure("Trains affected", String(trains.length), trains.length > 0 ? `${later} ending later` : "all run as planned"),
  );
}

function toneOfChange(amount) {
  return Math.round(amount) === 0 ? null : amount > 0 ? "live-worse" : "live-better";
}

function laterBy({ end_before: before, end_after: after }) {
  return before === null || after === null ? 0 : after - before;
}

function refusalNote({ refusal, isInDoubt }) {
  const title = isInDoubt ? "Not confirmed. " : refusal.status === LIVE_STATUS.stale ? "Refused as stale. " : refusal.isFailure ? "Not planned. " : "Refused. ";
  const advice = isInDoubt ? " Its changes may be stored all the same. Publish again to be sure: it counts only once." : "";
  return html("p", { class: "live-error" }, html("strong", {}, title), refusal.message, advice);
}

function whatIfButtons({ draft, state }) {
  const isBlocked = Boolean(state.trouble) || draft.isPublishing;
  const publish = { class: "primary", disabled: isBlocked || !draft.trial || newFaults(draft.trial, state).length > 0, click: () => draft.publish() };
  const isOutdated = draft.trial ? draft.trial.revision < state.revision || draft.trial.good_until < state.now : draft.refusal;
  const again = { disabled: isBlocked, click: () => draft.tryOn(state.revision) };
  const longer = { disabled: isBlocked, title: "Search longer for a cheaper plan", click: () => draft.tryOn(draft.revision, LIVE_SEARCH.long) };
  return [
    html("button", publish, draft.isPublishing ? "Publishing…" : "Publish"),
    html("button", { disabled: draft.isPublishing, click: () => draft.discard() }, "Discard"),
    draft.trial && !isOutdated && !draft.isLocked && html("button", longer, `Search ${LIVE_SEARCH.long} s`),
    isOutdated && !draft.isLocked && html("button", again, `Try again on revision ${state.revision}`),
  ];
}

function prospects({ draft, state, page }) {
  if (state.trouble) return "Nothing can be published while the plan is stale.";
  const { good_until: until } = draft.trial;
  const life = `${until < state.now ? "It could" : "It can"} be published until ${page.clock.time(until)}.`;
  return state.person.area ? `Planned for ${state.person.area} alone: publishing stores the changes, and the corridor is planned again. ${life}` : life;
}

function affectedTrains({ page }, trains) {
  const costOf = (train) => (train.cost_after ?? 0) - (train.cost_before ?? 0);
  const row = (train) =>
    html(
      "tr",
      {},
      cell([
        html("button", { class: "live-link", click: () => page.select(train.train) }, train.train),
        train.is_rerouted && html("span", { class: "note" }, " other tracks"),
      ]),
      cell(train.end_after === null ? "left out" : page.clock.face(train.end_after), "number"),
      cell(train.end_before === null ? "new" : liveSigned(Math.trunc(laterBy(train) / MINUTE) * MINUTE, lasting), "number"),
      cell(html("span", { class: toneOfChange(costOf(train)) }, liveSigned(costOf(train), liveCost)), "number"),
    );
  const rows = trains.toSorted((one, other) => Math.abs(costOf(other)) - Math.abs(costOf(one))).map(row);
  return trains.length > 0 && html("div", { class: "live-affected" }, table(["Train", "Ends", "Later by", "Cost"], rows));
}
