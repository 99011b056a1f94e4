"use strict";
// Every hold, and what the train waits for.

class HoldsTab extends Tab {
  static id = "holds";
  static title = "Holds";

  static applies(view) {
    return view.reports.holds.length > 0;
  }

  constructor(page) {
    super(page);
    this.summary = html("span", { class: "summary" });
    this.table = this.trainTable({
      name: "Holds",
      key: (hold) => [hold.train, hold.area, hold.place, hold.cause].join("\n"),
      sort: ["From", 1],
      empty: "No train is held here.",
      columns: [
        this.timeColumn("From", (hold) => hold.start),
        this.trainColumn(),
        durationColumn("Held", (hold) => hold.end - hold.start),
        textColumn("Area", "area"),
        textColumn("Place", "place"),
        textColumn("Track", "track"),
        textColumn(null, "cause"),
        textColumn("It waits", "why", "wide"),
      ],
    });
    this.pane("major", this.table, this.summary, this.table.controls());
  }

  draw({ reports }) {
    const holds = reports.holds.filter((hold) => this.isHere(hold.area));
    const trains = countOf(new Set(holds.map((hold) => hold.train)).size, "train");
    morph(this.summary, `${countOf(holds.length, "hold")} of ${trains}, ${lasting(totalOf(holds, (hold) => hold.end - hold.start))} in all.`);
    this.table.set(holds);
  }
}
