"use strict";
// A table that sorts, filters and downloads. New rows leave its order, scroll and focus alone.

const ROWS_AT_A_TIME = 100;
const SCROLL_AHEAD = 400;
const ROWS_IN_A_PAGE = 10;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });

/** Empty cells come last, whichever way the column is sorted. */
function compareCells(one, other, way) {
  if (one === null || other === null) return (one === null) - (other === null);
  return way * (typeof one === "number" ? one - other : NATURAL_ORDER.compare(one, other));
}

/**
 * A column has a `title` and a `value(row)` to sort by. It may have a `kind` ("number" or "wide"), a
 * `text(row)` to show and to filter by, a `show(row)` for more than text, and for the CSV a `name`
 * and a `csv(row)`. One without a title is only in the CSV, and one without a value only on screen.
 */
class DataTable {
  constructor({ name, columns, key, sort = null, train = () => null, onPick = null, empty = "None." }) {
    Object.assign(this, { name, columns, key, sort, train, onPick, empty });
    Object.assign(this, { all: [], rows: [], words: [], marked: null, current: null, limit: ROWS_AT_A_TIME });
    this.lines = new Map();
    this.head = html("tr");
    this.body = html("tbody", { keydown: onPick && this.rowKeys() });
    this.nothing = html("p", { class: "note nothing" });
    this.count = html("span", { class: "note" });
    this.table = html("table", { role: onPick && "grid", "aria-label": name }, html("thead", {}, this.head), this.body);
    const attributes = { class: "data-table", tabindex: onPick ? -1 : 0, role: "group", "aria-label": name };
    this.element = html("div", { ...attributes, scroll: () => this.growOnScroll() }, this.table, this.nothing);
    Paper.whenTurned(() => this.draw());
  }

  set(rows, { filter = this.words.join(" "), columns = this.columns } = {}) {
    const seen = new Map();
    this.all = rows.map((row) => {
      const key = String(this.key(row));
      seen.set(key, (seen.get(key) ?? 0) + 1);
      return { row, key: `${seen.get(key)} ${key}` };
    });
    this.columns = columns;
    this.filter(filter);
  }

  /** Keep the rows that have every word somewhere. */
  filter(text) {
    this.words = text.toLowerCase().split(/\s+/).filter(Boolean);
    const textOf = (row) => this.columns.map((column) => (column.title ? this.textIn(column, row) : "")).join("\n");
    const fits = (text) => this.words.every((word) => text.includes(word));
    this.rows = this.all.filter(({ row }) => !this.words.length || fits(textOf(row).toLowerCase()));
    const [by, way] = this.sort ?? [];
    const column = typeof by === "number" ? this.columns[by] : this.columns.find((each) => by && each.title === by);
    if (column) this.rows.sort((one, other) => compareCells(column.value(one.row), column.value(other.row), way));
    this.sorted = column;
    this.draw();
  }

  sortBy(column) {
    const first = column.kind === "number" ? -1 : 1;
    this.sort = [column.title, column === this.sorted ? -this.sort[1] : first];
    this.filter(this.words.join(" "));
  }

  /** Mark a train's rows and, if it is sought, scroll to the first unless one is in sight. */
  mark(train, isSought = false) {
    this.marked = train;
    const own = isSought ? this.rows.filter(({ row }) => this.isMarked(row)) : [];
    const isInSight = own.some(({ key }) => this.lines.has(key) && this.scrollNeeded(this.lines.get(key)) === 0);
    if (own.length && !isInSight) this.goTo(this.rows.indexOf(own[0]));
    else this.draw();
  }

  /** A filter, the number of rows, and a button that downloads them. */
  controls() {
    const label = `Filter ${this.name.toLowerCase()}`;
    const input = html("input", { type: "search", placeholder: "Filter", "aria-label": label });
    listenTo(input, "input", () => this.filter(input.value));
    const save = pushButton("CSV", () => this.download(), `Download ${this.name.toLowerCase()} as CSV`);
    return html("div", { class: "tools" }, this.count, input, save);
  }

  download() {
    const columns = this.columns.filter((column) => column.value);
    const header = columns.map((column) => column.name ?? fileStem(column.title).replaceAll("-", "_"));
    const rows = this.rows.map(({ row }) => columns.map((column) => (column.csv ?? column.value)(row)));
    download(`${fileStem(this.name)}.csv`, csvText([header, ...rows]), "text/csv");
  }

  isMarked(row) {
    return this.marked !== null && [this.train(row)].flat().includes(this.marked);
  }

  textIn(column, row) {
    return String((column.text ?? column.value)?.(row) ?? "");
  }

  draw() {
    const [columns, { all, rows }] = [this.columns.filter((column) => column.title), this];
    morph(this.head, columns.map((column) => this.heading(column)));
    morph(this.count, `${rows.length < all.length ? `${rows.length} of ` : ""}${all.length} row${all.length === 1 ? "" : "s"}`);
    morph(this.nothing, !rows.length && (all.length ? "No row matches the filter." : this.empty));
    this.table.setAttribute("aria-rowcount", rows.length + 1);
    this.limit = Math.max(this.limit, rows.findIndex(({ key }) => key === this.current) + 1);
    const drawn = Paper.isOn ? rows : rows.slice(0, this.limit);
    const stop = drawn.find(({ key }) => key === this.current) ?? drawn[0];
    this.place(new Map(drawn.map((each) => [each.key, this.line(each, columns, each === stop)])));
  }

  heading(column) {
    const order = column === this.sorted && (this.sort[1] > 0 ? "ascending" : "descending");
    const content = column.value && !Paper.isOn ? pushButton(column.title, () => this.sortBy(column)) : column.title;
    return html("th", { scope: "col", class: column.kind, "aria-sort": order }, content);
  }

  line({ row, key }, columns, isTabStop) {
    const pick = () => {
      this.current = key;
      this.onPick(row);
    };
    const picking = this.onPick && { tabindex: isTabStop ? 0 : -1, "aria-selected": `${this.isMarked(row)}`, click: pick };
    const cells = columns.map((column) => cell(column.show ? column.show(row) : this.textIn(column, row), column.kind));
    const [fresh, known] = [html("tr", { ...picking }, cells), this.lines.get(key)];
    if (known) makeAlike(known, fresh);
    return known ?? fresh;
  }

  /** A row that is moved loses the focus, and one that is gone hands it on. */
  place(lines) {
    const focused = this.body.contains(document.activeElement) && document.activeElement;
    for (const [key, line] of this.lines) if (!lines.has(key)) line.remove();
    this.lines = lines;
    let next = this.body.firstChild;
    for (const line of lines.values()) {
      if (line === next) next = next.nextSibling;
      else this.body.insertBefore(line, next);
    }
    if (!focused || focused === document.activeElement) return;
    const heir = focused.isConnected ? focused : this.body.querySelector('[tabindex="0"]');
    (heir ?? this.element).focus({ preventScroll: true });
  }

  growOnScroll() {
    const { scrollTop, scrollHeight, clientHeight } = this.element;
    if (this.limit >= this.rows.length || scrollTop + clientHeight < scrollHeight - SCROLL_AHEAD) return;
    this.limit += ROWS_AT_A_TIME;
    this.draw();
  }

  scrollNeeded(line) {
    const { top, bottom } = line.getBoundingClientRect();
    const frame = this.element.getBoundingClientRect();
    return Math.min(top - frame.top - this.head.offsetHeight, 0) || Math.max(bottom - frame.bottom, 0);
  }

  goTo(index) {
    this.current = this.rows[clamp(index, 0, this.rows.length - 1)].key;
    this.draw();
    const line = this.lines.get(this.current);
    this.element.scrollTop += this.scrollNeeded(line);
    return line;
  }

  rowKeys() {
    const step = (rows) => (event) => this.goTo(event.target.sectionRowIndex + rows).focus({ preventScroll: true });
    const pick = (event) => event.target.click();
    return keyActions({
      ArrowDown: step(1),
      ArrowUp: step(-1),
      PageDown: step(ROWS_IN_A_PAGE),
      PageUp: step(-ROWS_IN_A_PAGE),
      End: step(Infinity),
      Home: step(-Infinity),
      Enter: pick,
      " ": pick,
    });
  }
}
