"""Situations that break train graphs, in Chromium, half a world from the railway."""

from itertools import combinations, pairwise

import pytest
from playwright.async_api import expect

from railstitch.formats.displib import read_displib, read_solution
from railstitch.model.plan import Plan
from railstitch.model.timetable import Call
from railstitch.practice.corridor import todays_practice
from tests.briefing.test_rules import slowed
from tests.console.graphs import at_rest, hours, line_of, point_on, press
from tests.console.test_view import with_mileposts
from tests.railways import (
    clock,
    corridor_of,
    eastbound,
    km,
    minutes,
    one_loop,
    plan_of,
    run,
    two_loops,
)

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]

LABEL_OUTLINES = """labels => labels.map(label => {
    const { x, y, width, height } = label.getBBox();
    const corners = [[x, y], [x + width, y], [x + width, y + height], [x, y + height]];
    return corners.map(at => new DOMPoint(...at).matrixTransform(label.getScreenCTM()))
        .map(({ x, y }) => [x, y]);
})"""


def overlap(one, other):
    """Of two rectangles: none of their sides has a gap between them along it."""

    def reach(corners, side):
        along = [x * side[0] + y * side[1] for x, y in corners]
        return min(along), max(along)

    sides = [(b[0] - a[0], b[1] - a[1]) for each in (one, other) for a, b in pairwise(each[:3])]
    spans = [(reach(one, side), reach(other, side)) for side in sides]
    return all(a[0] < b[1] and b[0] < a[1] for a, b in spans)


async def test_a_run_over_midnight_is_one_line_in_railway_time_on_both_its_dates(show, meet):
    page = await show(*meet(at="23:30"))

    assert ("23:55", "00:00") in pairwise(await hours(page))
    await expect(page.locator(".graph .date")).to_have_text(["Mon 2 Mar 2026", "Tue 3 Mar 2026"])
    assert (await line_of(page, "Z1").get_attribute("d")).count("M") == 1
    await press(page, "n")
    await expect(page.locator(".times tbody th")).to_contain_text(["Mon 2 Mar", "Tue 3 Mar"])


@pytest.mark.parametrize(
    ("day", "before", "after", "ends"),
    [(6, "01:55", "03:00", "03:30 CDT"), (244, "01:55", "01:00", "01:30 CST")],
    ids=["forward", "back"],
)
async def test_the_hours_follow_a_clock_change(show, meet, day, before, after, ends):
    page = await show(*meet(at=clock("01:30", day)))

    assert (before, after) in pairwise(await hours(page))
    await page.get_by_label("Find a train").fill("z1")
    await page.keyboard.press("Enter")
    await expect(page.locator(".times td").last).to_have_text(ends)


async def test_mileposts_that_rise_and_then_fall_give_one_unbroken_line(show, meet):
    railway, outcome = meet()

    page = await show(with_mileposts(railway, "T2", lambda at: km(300) - at), outcome)

    heights = [(await point_on(page, "Z1", tenth / 10))[1] for tenth in range(11)]
    assert heights == sorted(heights)
    assert (await line_of(page, "Z1").get_attribute("d")).count("M") == 1
    await expect(page.locator(".graph .milepost")).to_contain_text(
        ["0.0", "10.0", "290.0", "278.0"]
    )


async def test_ten_departures_in_ten_minutes_each_get_a_label_of_their_own(show, planned):
    starts = {f"M{number}": clock("10:00") + minutes(number) for number in range(10)}
    area = one_loop(*(eastbound(train, at=at) for train, at in starts.items()))
    railway = corridor_of(area)
    runs = (run(area, train, at, "west main east") for train, at in starts.items())
    page = await show(railway, planned(plan_of(railway, *runs)))
    names = page.locator(".graph .sheet .name")

    for keys in ("", "+", "s"):
        await press(page, *keys)
        await at_rest(page)

        assert set(await names.all_text_contents()) == set(starts)
        outlines = await names.evaluate_all(LABEL_OUTLINES)
        assert not any(overlap(*pair) for pair in combinations(outlines, 2))


async def test_a_train_that_calls_twice_at_one_place_has_both_times_there(show, planned):
    # It calls at the first loop, reverses at the second, and calls at the first again.
    first = Call(at="Alder", tracks=frozenset({"main1"}), stop=minutes(1))
    turn = Call(at="Birch", tracks=frozenset({"main2"}), stop=minutes(5), reverses=True)
    shuttle = eastbound("P1", calls=(first, turn, first), destinations=frozenset("W"))
    railway = corridor_of(two_loops(shuttle))
    page = await show(railway, planned(todays_practice(railway).plan))

    await press(page, "n")

    await expect(page.locator(".times .stop")).to_have_text(
        ["B main110:1210:13", "D main210:2510:30", "A main110:4310:44"]
    )
    start, turned, end = [(await point_on(page, "P1", share))[1] for share in (0, 0.5, 1)]
    assert start == pytest.approx(end, abs=1)
    assert turned > start


async def test_a_name_that_looks_like_markup_is_text_everywhere_in_the_graph(show, meet):
    name = "<img src=x onerror=alert(1)>"
    page = await show(*meet(name, "C7"))

    await page.get_by_label("Find a train").fill("<img")
    await page.keyboard.press("Enter")
    await press(page, "]")

    await expect(page.locator(".times h2")).to_have_text(name)
    await expect(page.locator(".graph .tip strong")).to_have_text(name)
    await expect(page.locator(".graph .front .name").first).to_contain_text("<img src=x")
    await expect(page.locator("img")).to_have_count(0)


async def test_a_railway_with_no_trains_is_still_drawn_and_steered(show, planned):
    page = await show(corridor_of(one_loop()), planned(Plan()))

    await press(page, "n", "]", "e", "s", "b", "c", "ArrowDown", "Enter")

    await expect(page.locator(".graph .place")).to_have_count(4)


async def test_a_slow_order_is_a_box_with_its_speed(show, planned):
    railway, movement = slowed()

    page = await show(railway, planned(plan_of(railway, movement)))

    await expect(page.locator(".graph .slow text")).to_have_text("west 30 km/h")
    await expect(page.locator("#train-graph .legend")).to_contain_text("Slow order")


async def test_a_published_displib_plan_is_drawn_in_plain_hours(show, planned, shared):
    folder = shared / "data" / "displib"
    plan, cost = read_solution(folder / "solutions" / "wab_small_1.json.gz")

    page = await show(read_displib(folder / "wab_small_1.json.gz"), planned(plan, objective=cost))

    await expect(page.locator(".graph .train")).to_have_count(30)
    assert {"0:00", "24:00"} <= set(await hours(page))
