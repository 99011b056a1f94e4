"use strict";
// When to call each crew.

class CrewsTab extends Tab {
  static id = "crews";
  static title = "Crew calls";

  static applies(view) {
    return view.reports.crew_calls.length > 0;
  }

  constructor(page) {
    super(page);
    const key = (row) => `${row.train}\n${row.area}`;
    this.table = this.trainTable({ name: "Crew calls", columns: [], key, sort: ["Call", 1], empty: "No crew changes here." });
    const note = "A crew is on duty when its crew change begins. The shift is how much later than projected the train comes in.";
    this.pane("major", this.table, html("span", { class: "summary" }, note), this.table.controls());
  }

  draw(view) {
    const columns = [
      this.timeColumn("Call", (row) => row.call),
      this.page.now !== null && { title: "Due", value: (row) => row.call, text: (row) => this.due(row), csv: (row) => this.due(row) },
      this.trainColumn(),
      textColumn("Area", "area"),
      textColumn("Place", "place"),
      textColumn("Track", "track"),
      this.timeColumn("On duty", (row) => row.on_duty),
      this.timeColumn("Departs", (row) => row.departs),
      durationColumn("Shift", (row) => row.shift, shiftText),
    ];
    this.table.set(view.reports.crew_calls.filter((row) => this.isHere(row.area)), { columns: columns.filter(Boolean) });
  }

  due({ call, on_duty, departs }) {
    const { now } = this.page;
    if (now < call) return `Call in ${lasting(Math.ceil((call - now) / MINUTE) * MINUTE)}`;
    return now < on_duty ? "Call is due" : now < departs ? "On duty" : "Departed";
  }
}
