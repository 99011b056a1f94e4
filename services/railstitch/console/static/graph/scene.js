"use strict";
// What is to be drawn, whatever the zoom: a plan, a what-if over it, and the choices made.

/** The graph with each train's holds, those that it causes, and its mismatches at hand. */
function joinedUp(graph) {
  const holds = graph.holds.map((hold) => ({ ...hold }));
  for (const hold of holds) hold.behind = holds[hold.because] ?? null;
  const [own, caused] = ["train", "other"].map((field) => Map.groupBy(holds, (hold) => hold[field]));
  const mismatches = Map.groupBy(graph.mismatches.map((each) => ({ ...each, bow: bowOf(each, graph) })), (each) => each.train);
  const rows = new Set(graph.places.filter(({ kind }) => kind === "track").map(({ y }) => y));
  const trains = graph.trains.map((train) => ({
    ...train,
    className: graph.groups[train.group],
    tracks: graph.tracks,
    rows,
    holds: own.get(train.id) ?? [],
    holdsUp: caused.get(train.id) ?? [],
    mismatches: mismatches.get(train.id) ?? [],
  }));
  return { ...graph, holds, trains };
}

function holdsAt(train, call) {
  return train.holds.filter((hold) => hold.start < call.leave && hold.end > call.arrive);
}

function trainsById(trains) {
  return new Map(trains.map((train) => [train.id, train]));
}

/** How a what-if differs from the plan. `affected` names trains, or else their lines tell. */
function trialOver(graph, tried, affected) {
  const [live, theirs] = [trainsById(graph.trains), trainsById(tried.trains)];
  const course = (train) => JSON.stringify([train?.lines, train?.route, train?.group]);
  const differs = (id) => (affected ? affected.has(id) || live.has(id) !== theirs.has(id) : course(live.get(id)) !== course(theirs.get(id)));
  const known = new Set(restrictionsOf(graph).map((each) => JSON.stringify(each)));
  return {
    changed: tried.trains.filter(({ id }) => differs(id)).map((train) => ({ ...train, isTried: true, was: live.get(train.id) })),
    replaced: graph.trains.filter(({ id }) => differs(id)),
    restrictions: restrictionsOf(tried).filter((each) => !known.has(JSON.stringify(each))),
  };
}

class Scene {
  constructor(graph, clock) {
    Object.assign(this, { now: null, wantedMode: "plan", showsProjections: false, tried: null, selectedId: null, hoveredId: null });
    this.take(graph, clock);
  }

  take(graph, clock) {
    Object.assign(this, { graph: joinedUp(graph), clock });
    this.hasOwnPlans = graph.trains.some((train) => train.alone.length);
    this.hasProjections = graph.trains.some((train) => train.projected.length);
    this.compare();
  }

  overlay(graph, affected) {
    this.tried = graph && { graph: joinedUp(graph), affected: affected && new Set(affected) };
    this.compare();
  }

  compare() {
    this.trial = this.tried && trialOver(this.graph, this.tried.graph, this.tried.affected);
    this.trains = trainsById([...this.graph.trains, ...(this.trial?.changed ?? [])]);
  }

  /** "before" is the desks' own plans, and "both" has the matched plan over them. */
  get modes() {
    if (this.hasOwnPlans) return ["plan", "before", "both"];
    return this.graph.mismatches.length ? ["plan", "both"] : ["plan"];
  }

  get mode() {
    return this.modes.includes(this.wantedMode) ? this.wantedMode : this.modes.at(-1);
  }

  get selected() {
    return this.trains.get(this.selectedId) ?? null;
  }

  get hovered() {
    return this.trains.get(this.hoveredId) ?? null;
  }

  /** Those that carry the train's name and can be pointed at. */
  linesOf(train) {
    return this.mode === "before" && !train.isTried ? train.alone : train.lines;
  }
}

function runsThrough(train, area) {
  return !area || train.calls.some((call) => call.area === area);
}
