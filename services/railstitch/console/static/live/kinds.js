"use strict";
// The changes that can be made: their fields, what each field offers, and what the selection suggests.

const LIVE_KINDS = {
  close: { button: "Closure", title: "Close a track", fields: ["area", "track", "since", "until", "reason"] },
  slow: { button: "Slow order", title: "Slow a track", fields: ["area", "track", "since", "until", "speed", "reason"] },
  hold: { button: "Hold", title: "Hold a train", fields: ["train", "area", "track", "until"], anyTrack: "First place possible" },
  delay: { button: "Delay", title: "Delay a train", fields: ["train", "area", "minutes"] },
  priority: { button: "Priority", title: "Change a priority", fields: ["train", "train_class"], isChiefs: true },
  meet: { button: "Lock meet", title: "Lock a meet", fields: ["train", "other", "area", "track"], anyTrack: "Where the plan has it" },
};

/** A field with `options` is chosen, and the others are typed. Options are [value, text]. */
const LIVE_FIELDS = {
  train: { label: "Train", options: (state) => trainOptions(state, () => true) },
  other: { label: "Other train", options: (state, { train }) => trainOptions(state, ({ id }) => id !== train) },
  area: { label: "Area", options: areaOptions },
  track: { label: "Track", options: trackOptions },
  train_class: { label: "Rank as", options: ({ railway }) => railway.classes.map(({ id, name }) => [id, name]) },
  since: { label: "From", example: "now, 14:30, +15", isTime: true },
  until: { label: "Until", example: "16:00, +90", isTime: true },
  minutes: { label: "Minutes late", example: "15" },
  speed: { label: "Speed", unit: ({ railway }) => railway.speed_unit },
  reason: { label: "Reason", example: "optional" },
};

const LIVE_USUAL = { period: HOUR, hold: 15 * MINUTE, sameDay: 11 * HOUR };

function trainOptions(state, isWanted) {
  const running = state.plan.trains.filter((train) => legsAhead(state, train.id).length > 0);
  return [["", "Choose…"], ...running.filter(isWanted).map(({ id }) => [id, id])];
}

function legsAhead(state, train) {
  return state.train(train)?.legs.filter((leg) => leg.leave >= state.now) ?? [];
}

function areaOptions(state, { train }) {
  const named = new Map(state.railway.areas.map(({ id, name }) => [id, name === id ? id : `${id} · ${name}`]));
  const ahead = legsAhead(state, train).map((leg) => leg.area);
  return (ahead.length > 0 ? ahead : [...named.keys()]).map((id) => [id, named.get(id)]);
}

function trackOptions(state, { kind, train, area }, clock) {
  const first = ["", LIVE_KINDS[kind].anyTrack ?? "Choose…"];
  if (kind === "hold") return [first, ...standsOf(state, train, area).map(([id, time]) => [id, `${id} · ${clock.face(time)}`])];
  return [first, ...(state.railway.areas.find(({ id }) => id === area)?.tracks ?? []).map((id) => [id, id])];
}

/** The tracks where the train can still be held, each with the time at which it is to leave. */
function standsOf(state, train, area) {
  const stands = legsAhead(state, train).find((leg) => leg.area === area)?.stands ?? {};
  return Object.entries(stands).filter(([, time]) => time >= state.now).sort(([, one], [, other]) => one - other);
}

/** A time as one would type it, with the date and the offset only where they are needed. */
function typedTime(time, now, clock) {
  if (time <= now) return "now";
  const minute = Math.ceil(time / MINUTE) * MINUTE;
  const offset = clock.period(minute).offset;
  const zone = clock.changes ? `${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset) * 1000).toISOString().slice(11, 16)}` : "";
  const day = minute - now > LIVE_USUAL.sameDay ? `${clock.local(minute).toISOString().slice(0, 10)} ` : "";
  return `${day}${clock.face(minute)}${zone}`;
}

/** What a form starts with. `spot` is what was last picked in the graph, and may be just a train or an area. */
function suggestedWish(kind, spot, state, clock) {
  const typed = (time) => typedTime(time, state.now, clock);
  if (!LIVE_KINDS[kind].fields.includes("train")) {
    const start = Math.max(spot.start ?? spot.time ?? 0, state.now);
    // An end in the same minute as the start would be read as that time on the next day.
    const end = spot.end > start ? Math.max(spot.end, start + MINUTE) : start + LIVE_USUAL.period;
    return { area: spot.area, track: spot.track ?? spot.tracks?.[0], since: typed(start), until: typed(end) };
  }
  const ahead = legsAhead(state, spot.train);
  const train = ahead.length > 0 ? spot.train : "";
  const area = (ahead.find((leg) => leg.area === spot.area && kind !== "delay") ?? ahead[0])?.area;
  const stands = standsOf(state, train, area);
  const stand = kind === "hold" ? stands.find(([id]) => id === spot.track) : null;
  const until = typed(((stand ?? stands[0])?.[1] ?? state.now) + LIVE_USUAL.hold);
  return { train, area, other: spot.other, track: stand?.[0], until, train_class: state.train(train)?.train_class };
}
