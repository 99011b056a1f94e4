"use strict";
// Reads back the columns of console/columns.py. The loops are plain, since they run before the first paint.

/** What a self-contained page carries. */
function pageData() {
  return valuesIn(JSON.parse(document.getElementById("view").textContent))[0];
}

function valuesIn(column) {
  if (column.fields) return recordsIn(column);
  if (column.places) return tuplesIn(column);
  if (column.lengths) return listsIn(column);
  if (column.steps) return sumsIn(column);
  if (column.picks) return picksIn(column);
  return column.values;
}

/** Each begins as a copy of `fields`, so that all have one shape and any name is their own. */
function recordsIn({ count, fields }) {
  const records = [];
  for (let index = 0; index < count; index++) records.push({ ...fields });
  for (const [name, column] of Object.entries(fields)) {
    const values = valuesIn(column);
    for (let index = 0; index < count; index++) records[index][name] = values[index];
  }
  return records;
}

function tuplesIn({ places }) {
  const columns = places.map(valuesIn);
  const [first, second] = columns;
  if (columns.length === 2) return first.map((value, index) => [value, second[index]]);
  return first.map((_, index) => columns.map((values) => values[index]));
}

function listsIn({ lengths, items }) {
  const all = valuesIn(items);
  let end = 0;
  return valuesIn(lengths).map((length) => all.slice(end, (end += length)));
}

function sumsIn({ steps }) {
  let sum = 0;
  return steps.map((step) => (sum += step));
}

function picksIn({ distinct, picks }) {
  return valuesIn(picks).map((index) => distinct[index]);
}
