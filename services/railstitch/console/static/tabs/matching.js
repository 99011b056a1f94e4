"use strict";
// Before and after: what the desks planned alone, the matched plan, and the rounds and cuts between.

/** How a line-up's two desks differed over a crossing, or null if they agreed. */
function desksApart({ alone: [one, other] }) {
  return one ? Math.abs(one.time - other.time) : null;
}

class MatchingTab extends Tab {
  static id = "matching";
  static title = "Before and after";

  static applies({ figures, cuts, lineups, reports }) {
    return figures.mismatches > 0 || cuts.length > 0 || (lineups.length > 0 && reports.log.length > 0);
  }

  constructor(page) {
    super(page);
    this.chart = this.trainChart(LadderChart, "Crossings at each boundary");
    this.summary = html("span", { class: "summary" });
    this.log = logTable(page);
    this.pane("major", this.chart, this.summary, this.chart.controls());
    this.pane("minor", this.log, html("h3", {}, "Rounds and cuts"), this.log.controls());
  }

  draw(view) {
    const lineups = view.lineups.filter((lineup) => this.isHere(...lineup.areas));
    const rows = lineups.flatMap((lineup) => lineup.rows);
    morph(this.summary, `${this.differences(rows)}${view.graph ? " In the plan they match." : ""}`);
    this.chart.set({
      clock: this.page.clock,
      now: this.page.now,
      ladders: lineups.map(({ id, name, areas: [one, other], rows }) => {
        const rails = [`${one} alone`, view.graph ? "Plan" : "No plan", `${other} alone`];
        return { id, name, rails, note: this.differences(rows) };
      }),
      crossings: lineups.flatMap((lineup) => lineup.rows.map((row) => this.crossing(lineup, row))),
    });
    this.log.set(logRows(view));
  }

  differences(rows) {
    const [differing, all] = [rows.filter((row) => row.alone.length), countOf(rows.length, "crossing")];
    if (!differing.length) return `No mismatch in ${all}.`;
    const most = mostOf(differing, desksApart);
    const how = most ? `by up to ${lasting(most)}` : "in their tracks";
    return `Alone, the desks differed on ${figureText(differing.length)} of ${all}, ${how}.`;
  }

  crossing({ id, name, areas }, row) {
    const { train, planned, alone } = row;
    const when = (whose, { time, track }) => `${whose}: ${this.page.clock.moment(time)}, track ${track}`;
    const desks = alone.map((each, side) => when(`${areas[side]} alone`, each));
    const verdict = alone.length ? desksApart(row) > 0 && `${lasting(desksApart(row))} apart` : "The desks agreed";
    return {
      row: id,
      key: train,
      classes: this.styleOf(train),
      times: [alone[0], planned, alone[1]].map((each) => each?.time ?? null),
      tip: [train, `${name}, into ${row.to_area}`, ...desks, verdict, planned && when("Plan", planned)].filter(Boolean),
    };
  }
}

/** The briefing's log, or the cuts alone if there is none. A cut's line knows its trains. */
function logRows({ reports, cuts, obstacles }) {
  const told = cuts.map(({ text }) => ({ seconds: null, round: null, happening: "cut", text }));
  const trainsIn = (text) => [...cuts, ...obstacles].find((cut) => text.startsWith(cut.text))?.trains ?? [];
  return (reports.log.length ? reports.log : told).map((entry) => ({ ...entry, trains: trainsIn(entry.text) }));
}

function logTable(page) {
  const kind = ({ happening }) => html("span", { class: `tag is-${happening}` }, spoken(happening));
  return new DataTable({
    name: "Rounds and cuts",
    key: (row) => row.text,
    train: (row) => row.trains,
    onPick: (row) => page.selectAmong(row.trains),
    columns: [
      { ...textColumn("After", "seconds", "number"), text: ({ seconds }) => seconds?.toFixed(2).concat(" s") },
      textColumn("Round", "round", "number"),
      { ...textColumn("Step", "happening"), show: kind },
      textColumn("What happened", "text", "wide"),
    ],
  });
}
