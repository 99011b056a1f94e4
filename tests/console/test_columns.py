"""A page's data is stored as columns, and its scripts get back just what was written."""

import json

import pytest

from railstitch.console.columns import column_of
from railstitch.console.standalone import write_page
from railstitch.console.view import build_view
from railstitch.model.outcome import Status
from tests.console.reading import MARKUP

AWKWARD = {
    "empty": [[], {}, "", None, [[]], [{}, {}]],
    "blank records": [{}, {}],
    "flags among numbers": [True, 1, 0, False, 1, None],
    "times": [1_776_193_200, 1_776_193_260, 1_776_193_100],
    "too large to sum": [2**53 - 1, -(2**53) + 2, 2**53 - 3, 2**53 - 4, 2**53 - 5],
    "points": [(60 * index, index / 3) for index in range(9)],
    "uses": [("Z1", index, None, [("hold", 1, 2)] * index) for index in range(6)],
    "ragged": [[1], [], [2, 3], [4, 5, 6, 7, 8], []],
    "unlike records": [{"a": 1}, {"b": 2}, {"a": 1, "b": None}],
    "reordered records": [{"a": 1, "b": 2}, {"b": 3, "a": 4}],
    "names": [MARKUP, "</script>", "1", 1, "छत्रपति", MARKUP, None, None],
    "names of the format": [{"fields": 1, "values": [2], "count": 3, "__proto__": {"a": 4}}] * 2,
    "words": [Status.FEASIBLE, Status.FEASIBLE],
}


@pytest.mark.asyncio(loop_scope="module")
async def test_a_page_reads_back_what_was_written(browser, briefed, tmp_path):
    data = {**AWKWARD, "view": build_view(*briefed(), title="Test corridor")}
    file = tmp_path / "page.html"
    write_page(file, title="", data=data, scripts=["columns.js"], styles=[])

    page = await browser.new_page()
    await page.goto(file.as_uri())
    read = json.loads(await page.evaluate("JSON.stringify(pageData())"))
    await page.close()

    assert read == json.loads(json.dumps(data))
    assert json.dumps(read["flags among numbers"]) == "[true, 1, 0, false, 1, null]"


def test_names_and_repeated_values_are_stored_once():
    calls = [{"place": "Alder", "arrive": 1_776_193_200 + 60 * index} for index in range(100)]

    stored = json.dumps(column_of(calls))

    assert [stored.count(text) for text in ("place", "Alder", "17761")] == [1, 1, 1]
