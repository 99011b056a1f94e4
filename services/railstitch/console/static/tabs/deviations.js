"use strict";
// How much later or earlier than projected each train leaves an area.

const DEVIATION_GROUPS = [
  { group: 1, name: "Group 1: later", classes: "is-later" },
  { group: 2, name: "Group 2: earlier", classes: "is-earlier" },
];

class DeviationsTab extends Tab {
  static id = "deviations";
  static title = "Deviations";

  static applies(view) {
    return view.reports.deviations.length > 0;
  }

  constructor(page) {
    super(page);
    this.chosen = null;
    this.chart = this.trainChart(BarChart, "Deviations");
    this.areas = choice("Leaving", (id) => this.choose(id));
    this.table = this.groupTable();
    const note = html("span", { class: "summary" }, "The plan against the desks' projections, in order of departure.");
    this.pane("major", this.chart, this.areas, note, this.chart.controls());
    this.pane("minor", this.table, html("h3", {}, "The two groups"), this.table.controls());
  }

  choose(area) {
    this.chosen = area;
    this.draw(this.page.view);
  }

  /** Terminals come first, as their departures are what the next desk plans by. */
  draw({ reports: { deviations, terminals } }) {
    const from = (area) => deviations.filter((each) => each.area === area);
    const all = new Set([...terminals, ...deviations].map((each) => each.area));
    const areas = [...all].filter((area) => this.isHere(area) && from(area).length);
    const area = areas.includes(this.chosen) ? this.chosen : areas[0];
    this.areas.set(areas.map((id) => [id, this.areaName(id)]), area);
    this.chart.set({
      label: area ? `Deviations leaving ${this.areaName(area)}` : "No projections in this area",
      bars: from(area).map((each) => this.bar(each)),
      format: shiftText,
      steps: TIME_STEPS,
      key: DEVIATION_GROUPS.map(({ name, classes }) => [svg("g", { class: classes }, keyBox("chart-bar")), name]),
    });
    this.table.set(areas.flatMap((id) => DEVIATION_GROUPS.map((group) => this.groupRow(id, group, from(id)))));
  }

  bar({ train, projected, planned, shift, group }) {
    const { clock } = this.page;
    const { name, classes } = DEVIATION_GROUPS[group - 1] ?? {};
    const verdict = name ? `${name} by ${lasting(Math.abs(shift))}` : "As projected";
    const tip = [train, `Projected ${clock.moment(projected)}`, `Planned ${clock.moment(planned)}`, verdict];
    return { key: train, label: train, value: shift, classes, tip };
  }

  groupRow(area, { group, name }, deviations) {
    const sizes = deviations.filter((each) => each.group === group).map((each) => Math.abs(each.shift));
    const over = (figure) => (sizes.length ? figure : null);
    const mean = Math.round(totalOf(sizes, Number) / sizes.length);
    return { area, group, name, trains: sizes.length, most: over(Math.max(...sizes)), least: over(Math.min(...sizes)), mean: over(mean) };
  }

  groupTable() {
    return new DataTable({
      name: "Deviations",
      key: (row) => `${row.group} ${row.area}`,
      onPick: (row) => this.choose(row.area),
      columns: [
        textColumn("Area", "area"),
        { ...textColumn("Group", "group"), text: (row) => row.name },
        textColumn("Trains", "trains", "number"),
        ...["most", "least", "mean"].map((field) => durationColumn(spoken(field), (row) => row[field])),
      ],
    });
  }
}
