"use strict";
// The trains over each boundary, beside the times that its two desks had planned alone.

class LineupsTab extends Tab {
  static id = "lineups";
  static title = "Line-ups";

  static applies(view) {
    return view.lineups.length > 0;
  }

  constructor(page) {
    super(page);
    this.chosen = "";
    const key = (row) => [row.boundary, row.train, row.to_area].join("\n");
    this.table = this.trainTable({ name: "Line-ups", columns: [], key, sort: ["Plan", 1] });
    this.boundaries = choice("Boundary", (id) => {
      this.chosen = id;
      this.draw(page.view);
    });
    this.pane("major", this.table, this.boundaries, this.table.controls());
  }

  draw(view) {
    const here = view.lineups.filter((lineup) => this.isHere(...lineup.areas));
    const chosen = here.find((lineup) => lineup.id === this.chosen);
    const options = here.map(({ id, name, areas }) => [id, `${name} (${areas.join(" | ")})`]);
    this.boundaries.set([["", "All"], ...options], chosen?.id ?? "");
    const rows = (chosen ? [chosen] : here).flatMap((lineup) => lineup.rows.map((row) => this.row(lineup, row)));
    this.table.set(rows, { columns: [...this.columns(), ...(view.figures.mismatches ? this.comparison() : [])] });
  }

  row({ id, name, areas }, row) {
    const sender = row.to_area === areas[1] ? 0 : 1;
    const [sent, expected] = [row.alone[sender], row.alone[1 - sender]];
    return { ...row, boundary: id, name, from_area: areas[sender], track: row.planned?.track ?? null, sent, expected };
  }

  /** Those of lineups.csv. */
  columns() {
    return [
      { ...textColumn("Boundary", "name"), name: "boundary", csv: (row) => row.boundary },
      this.timeColumn("Plan", (row) => row.planned?.time ?? null, "time"),
      this.trainColumn(),
      textColumn("Track", "track"),
      textColumn("From", "from_area"),
      textColumn("Into", "to_area"),
    ];
  }

  comparison() {
    const tracks = ({ sent, expected }) => (sent && sent.track !== expected.track ? `${sent.track} and ${expected.track}` : null);
    const apart = durationColumn("Apart", desksApart);
    return [
      this.timeColumn("Sent alone", (row) => row.sent?.time ?? null),
      this.timeColumn("Expected alone", (row) => row.expected?.time ?? null),
      { ...apart, text: (row) => (row.sent ? apart.text(row) : "agreed") },
      { title: "Tracks alone", value: tracks },
    ];
  }
}
