"use strict";
// How much longer trains stand in each terminal than their work and stops ask for.

class DwellTab extends Tab {
  static id = "dwell";
  static title = "Dwell";

  static applies(view) {
    return view.reports.terminals.length > 0;
  }

  constructor(page) {
    super(page);
    this.chosen = null;
    this.table = this.terminalTable();
    this.chart = this.trainChart(BarChart, "Time held");
    const key = barKey(["plain", "Minimum: work and stops"], ["is-later is-striped", "Slack: the rest"]);
    this.pane("major", this.table, html("h3", {}, "Dwell of all trains"), key, this.table.controls());
    this.pane("minor", this.chart, html("h3", {}, "Holds by train"), this.chart.controls());
  }

  draw({ reports: { terminals, holds } }) {
    const here = terminals.filter((each) => this.isHere(each.area));
    const { area } = here.find((each) => each.area === this.chosen) ?? here[0] ?? {};
    this.longest = mostOf(here, (each) => each.final_dwell);
    this.table.set(here);
    const held = [...Map.groupBy(holds.filter((hold) => hold.area === area), (hold) => hold.train)];
    this.chart.set({
      label: area ? `${held.length ? "Time held" : "No train is held"} in ${this.areaName(area)}` : "No terminal here",
      bars: held.map(([train, own]) => this.bar(train, own)).sort((one, other) => other.value - one.value),
      format: spanText,
      steps: TIME_STEPS,
    });
  }

  bar(train, holds) {
    const tip = [train, ...holds.map(({ start, end, why }) => `Waits ${lasting(end - start)} ${why}`)];
    return { key: train, label: train, value: totalOf(holds, (hold) => hold.end - hold.start), classes: "is-later", tip };
  }

  terminalTable() {
    const bar = (row) => cellBar([row.minimum_dwell / this.longest, "plain"], [row.slack_dwell / this.longest, "is-later is-striped"]);
    return new DataTable({
      name: "Dwell",
      key: (row) => row.area,
      empty: "This area is not a terminal.",
      onPick: (row) => {
        this.chosen = row.area;
        this.draw(this.page.view);
      },
      columns: [
        { ...textColumn("Terminal", "area"), text: (row) => this.areaName(row.area) },
        textColumn("Trains", "trains", "number"),
        durationColumn("Minimum", (row) => row.minimum_dwell),
        durationColumn("Final", (row) => row.final_dwell),
        durationColumn("Slack", (row) => row.slack_dwell),
        durationColumn("Slack a train", (row) => Math.round(row.slack_dwell / (row.trains || 1))),
        { title: "Minimum and slack", kind: "wide", show: bar },
      ],
    });
  }
}
