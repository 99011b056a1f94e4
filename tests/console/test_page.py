"""report.html, opened from disk in Chromium, half a world from the railway."""

from dataclasses import replace
from itertools import combinations, pairwise

import pytest
import pytest_asyncio
from playwright.async_api import async_playwright, expect

from railstitch.console.report import write_report
from railstitch.formats.displib import read_displib, read_solution
from railstitch.model.outcome import Cut, Reason, Status
from railstitch.model.plan import Plan
from railstitch.model.punctuality import Comparison, Punctuality, Score
from tests.briefing.test_rules import slowed
from tests.practice.test_reports import outcome_of
from tests.railways import clock, corridor_of, eastbound, minutes, one_loop, plan_of, run

pytestmark = pytest.mark.asyncio(loop_scope="module")

LINE_POINT = """(path, share) => {
    const point = path.getPointAtLength(path.getTotalLength() * share);
    const { x, y } = point.matrixTransform(path.getScreenCTM());
    return [x, y];
}"""
LABEL_MIDDLES = """labels => labels.map(label => {
    const box = label.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
})"""


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser(chromium):
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium)
        yield await browser.new_context(timezone_id="Asia/Tokyo", offline=True)
        await browser.close()


@pytest_asyncio.fixture(loop_scope="module")
async def show(browser, tmp_path):
    """Opens a report. It must ask for nothing but itself, and raise no error or dialog."""
    page, file = await browser.new_page(), tmp_path / "report.html"
    requests, trouble = [], []
    page.on("request", lambda request: requests.append(request.url))
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda what: trouble.append(what))

    async def show(source, outcome, title="Test corridor", comparison=None):
        write_report(source, outcome, file, title=title, comparison=comparison)
        await page.goto(file.as_uri())
        return page

    yield show
    await page.close()
    assert (requests, trouble) == ([file.as_uri()], [])


def line_of(page, train):
    return page.locator(f'.train[data-train="{train}"] .line')


async def hours(page):
    """The labels above the graph, once it has been drawn."""
    await page.evaluate("new Promise(requestAnimationFrame)")
    return (await page.locator(".hour").all_text_contents())[::2]


async def test_the_page_gives_the_run_the_line_ups_the_cuts_and_the_delays(show, meet):
    page = await show(*meet())

    await expect(page.locator(".status")).to_have_text("Plan found")
    await expect(page.locator(".heading")).to_contain_text("Mon 2 Mar 2026 10:00")
    await expect(page.locator(".figures dd").first).to_have_text("5")
    await expect(page.locator(".lineup").first.locator("tbody tr").last.locator("td")).to_have_text(
        ["Mon 10:33", "C7", "← T1", "1", "Mon 10:28", "Mon 10:33", "5 min"]
    )
    await expect(page.locator("#cuts")).to_contain_text("Train Z1 is blocked by train C7")
    await expect(page.locator(".delays tr")).to_have_text(["C75 min", "Z1none"])
    await expect(page.locator("#notices")).to_contain_text("passed the independent check")
    await expect(page.locator('[data-train="C7"] .hold')).to_have_count(1)
    await expect(page.locator('[data-train="Z1"] .work')).to_have_count(1)


async def test_classes_differ_in_both_colour_and_dash_and_paper_is_light(show, meet):
    page = await show(*meet())
    fast, slow, red = line_of(page, "Z1"), line_of(page, "C7"), "rgb(207, 34, 51)"

    for name, value in (("stroke", red), ("stroke-dasharray", "none")):
        await expect(fast).to_have_css(name, value)
        await expect(slow).not_to_have_css(name, value)
    await page.emulate_media(color_scheme="dark")
    await expect(fast).not_to_have_css("stroke", red)
    await page.emulate_media(media="print")
    await expect(fast).to_have_css("stroke", red)


async def test_pointing_at_a_train_dims_the_rest_and_a_click_gives_its_times(show, meet):
    page = await show(*meet())
    point = await line_of(page, "Z1").evaluate(LINE_POINT, 0.2)

    await page.mouse.move(*point)
    await expect(page.locator(".tip")).to_contain_text("Z1Intermodal, no delay")
    await expect(line_of(page, "C7")).not_to_have_css("stroke-opacity", "1")
    await expect(line_of(page, "Z1")).to_have_css("stroke-opacity", "1")

    await page.mouse.click(*point)
    await expect(page.locator(".times .stop")).to_contain_text("Crew change 10 min10:2610:36")

    await page.keyboard.press("n")
    await expect(page.locator(".times h2")).to_have_text("C7")
    await page.keyboard.press("Escape")
    await expect(page.locator(".delays")).to_be_visible()


async def test_wheel_and_keys_zoom_and_a_drag_pans(show, meet):
    page = await show(*meet())
    whole = await hours(page)
    x, y = await line_of(page, "Z1").evaluate(LINE_POINT, 0.5)

    await page.mouse.move(x, y)
    await page.mouse.wheel(0, -500)
    await expect(page.locator(".hour").first).not_to_have_text(whole[0])
    zoomed = await hours(page)
    await page.mouse.down()
    await page.mouse.move(x - 250, y, steps=2)
    await page.mouse.up()
    panned = await hours(page)
    await page.keyboard.press("0")
    fitted = await hours(page)
    await page.keyboard.press("+")

    assert whole[0] < zoomed[0] < panned[0]
    assert zoomed[-1] < whole[-1]
    assert fitted == whole != await hours(page)
    await expect(page.locator(".times")).to_have_count(0)


async def test_a_run_over_midnight_is_shown_on_both_its_dates(show, meet):
    page = await show(*meet(at="23:30"))

    await expect(page.locator(".date")).to_have_text(["Mon 2 Mar 2026", "Tue 3 Mar 2026"])
    await expect(page.locator(".planned")).to_contain_text(["Mon 23:52", "Tue 00:03"])


@pytest.mark.parametrize(
    ("day", "before", "after", "zones"),
    [(6, "01:55", "03:00", ("CST", "CDT")), (244, "01:55", "01:00", ("CDT", "CST"))],
    ids=["forward", "back"],
)
async def test_the_hours_follow_a_clock_change(show, meet, day, before, after, zones):
    page = await show(*meet(at=clock("01:30", day)))

    assert (before, after) in pairwise(await hours(page))
    await expect(page.locator(".lineup").first.locator(".planned")).to_have_text(
        [f"Sun 01:52 {zones[0]}", f"Sun {after[:3]}03 {zones[1]}"]
    )


async def test_names_that_look_like_markup_are_shown_as_text(show, meet):
    names = ["<img src=x onerror=alert(1)>", "</script><!--$view"]
    page = await show(*meet(*names), title="</title><img src=x>")

    await page.locator(".delays button").first.click()

    await expect(page.locator(".times h2")).to_have_text(names[1])
    await expect(page.locator(".lineup").first.locator("button")).to_have_text(names)
    await expect(page.locator("h1")).to_have_text("</title><img src=x>")
    await expect(page.locator("img")).to_have_count(0)
    assert (await page.title()).startswith("</title><img src=x>")


async def test_ten_departures_in_ten_minutes_each_get_a_label_of_their_own(show, planned):
    starts = {f"M{number}": clock("10:00") + minutes(number) for number in range(10)}
    area = one_loop(*(eastbound(train, at=at) for train, at in starts.items()))
    railway = corridor_of(area)
    runs = (run(area, train, at, "west main east") for train, at in starts.items())

    page = await show(railway, planned(plan_of(railway, *runs)))

    assert set(await page.locator(".name").all_text_contents()) == set(starts)
    middles = await page.locator(".name").evaluate_all(LABEL_MIDDLES)
    assert all(abs(complex(*a) - complex(*b)) > 11 for a, b in combinations(middles, 2))
    # They follow too closely, and the page must not hide it.
    await expect(page.locator(".status")).to_have_text("Plan failed the check")


async def test_without_a_plan_the_page_says_why(show, meet):
    railway, outcome = meet()
    obstacle = Cut(
        reason=Reason.SINGLE_TRACK, trains=("Z1", "C7"), areas=("T1",), place="west", always=True
    )
    stuck = replace(
        outcome, status=Status.INFEASIBLE, plan=None, objective=None, obstacles=(obstacle,)
    )

    page = await show(railway, stuck)

    await expect(page.locator(".status")).to_have_text("No plan exists")
    await expect(page.locator("#obstacles")).to_contain_text("no way to pass at west in T1")
    await expect(page.locator(".graph")).to_have_count(0)


async def test_a_railway_with_no_trains_is_still_drawn(show, planned):
    page = await show(corridor_of(one_loop()), planned(Plan()))

    await expect(page.locator(".place")).to_have_count(4)


async def test_a_published_displib_plan_is_drawn_in_plain_hours(show, planned, shared):
    folder = shared / "data" / "displib"
    plan, cost = read_solution(folder / "solutions" / "wab_small_1.json.gz")

    page = await show(read_displib(folder / "wab_small_1.json.gz"), planned(plan, objective=cost))

    await expect(page.locator(".train")).to_have_count(30)
    await expect(page.locator(".figures dd").first).to_have_text("17,055")
    assert {"0:00", "24:00"} <= set(await hours(page))


@pytest.mark.parametrize(
    ("theirs", "row"),
    [
        (
            Score(cost=1200.5, punctuality=Punctuality(on_time=1, late=1, very_late=2)),
            ["1,200.50", "1 (25%)", "1 (25%)", "2 (50%)"],
        ),
        (None, ["It finds no safe plan: trains A and B block each other."]),
    ],
)
async def test_the_page_shows_slow_orders_and_todays_practice(show, theirs, row):
    railway, movement = slowed()
    own = Score(cost=50, punctuality=Punctuality(on_time=4, late=0, very_late=0))
    comparison = Comparison(plan=own, practice=theirs, failure="trains A and B block each other")

    page = await show(
        railway, outcome_of(railway, plan_of(railway, movement)), comparison=comparison
    )

    await expect(page.locator("#practice tbody td")).to_have_text(
        ["This plan", "50.00", "4 (100%)", "0 (0%)", "0 (0%)", "Today's practice", *row]
    )
    await expect(page.locator(".graph .slow text")).to_have_text("west 30 km/h")
    await expect(page.locator(".legend")).to_contain_text("Slow order")
