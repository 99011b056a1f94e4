import pytest
from playwright.async_api import async_playwright, expect

from railstitch.console.timetable.graph import timetable_graph
from railstitch.console.timetable.strips import Strips
from railstitch.formats.gtfs.reading import read_feed
from tests.gtfs.feeds import FILES, STOP_TIMES, WEDNESDAY, feed
from tests.timetable_commands.shuttle import shuttle

pytestmark = pytest.mark.slow

PATIENCE = 120_000
MARKUP = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def reports(timetable, built, tmp_path):
    """Linked, with a clash and markup in a name; with no times or date; and with a fault left."""
    changes = {"stations": ("Cedar", MARKUP), "services": ("U1,", "D3,down,08:00,0\nU1,")}
    timetable("build", shuttle(tmp_path / "wishes", **changes), "--out", tmp_path / "built")
    timetable("rakes", tmp_path / "built", "--out", tmp_path / "linked")
    bare = shuttle(tmp_path / "bare", timetable=("day = 2026-02-04", ""))
    timetable("convert", bare, "--out", tmp_path / "unplaced")
    timetable("move", built, "U2", "--by", 60, "--headway", 240, "--out", tmp_path / "moved")
    return [(tmp_path / name / "report.html").as_uri() for name in ("linked", "unplaced", "moved")]


async def test_the_report_draws_the_graph_the_rakes_and_the_platforms(chromium, reports):
    expect.set_options(timeout=PATIENCE)
    requests, trouble = set(), []
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium)
        size = {"width": 1440, "height": 900}
        page = await browser.new_page(timezone_id="Asia/Tokyo", offline=True, viewport=size)
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: requests.add(request.url))
        for event in ("pageerror", "console", "dialog"):
            page.on(event, lambda what: trouble.append(what))

        await page.goto(reports[0])
        await expect(page.locator(".graph .sheet .train")).to_have_count(4)
        await expect(page.locator("#plan-status")).to_have_text("Incomplete")
        await expect(page.locator("#check")).to_contain_text("got no rake")

        await page.get_by_role("tab", name="Rake diagram").click()
        await expect(page.locator("#rakes .chart-item")).to_have_count(4)
        await page.locator("#rakes .chart-item", has_text="U1").click()
        await expect(page.locator(".times h2")).to_have_text("U1")
        await expect(page.locator(".times")).to_contain_text(MARKUP)
        await expect(page.locator(".times")).to_contain_text("08:25:30")
        await expect(page.locator(".times")).not_to_contain_text("delay")
        await expect(page.get_by_label("Area shown")).to_contain_text("Whole railway")

        await page.get_by_role("tab", name="Platform chart").click()
        await page.get_by_label("Station", exact=True).select_option("A")
        await expect(page.locator("#platforms .summary")).to_have_text("4 services on 2 platforms.")

        await page.goto(reports[1])
        await expect(page.locator("#obstacles")).to_contain_text("No service has times")
        await expect(page.locator("#services tbody tr")).to_have_count(4)

        await page.goto(reports[2])
        await expect(page.locator("#plan-status")).to_have_text("Fails the check")
        await expect(page.locator("#check")).to_contain_text("the headway is 4 min")
        await browser.close()

    assert (requests, trouble) == (set(reports), [])


def test_a_green_route_is_drawn_in_the_third_colour_which_is_green(tmp_path):
    graph = timetable_graph(read_feed(feed(tmp_path), WEDNESDAY).timetable, 0)

    assert {train["group"] for train in graph["trains"]} == {2}
    assert graph["groups"][2] == "L1"


def test_a_branch_is_drawn_below_the_main_line(tmp_path):
    times = STOP_TIMES + "".join(
        f"{trip},8:0{n}:00,8:0{n}:00,{stop},{n}\n"
        for trip, stops in (("T1", ("A1", "B", "C")), ("T2", ("D", "B", "A2")))
        for n, stop in enumerate(stops)
    )
    folder = feed(tmp_path, stop_times=times, stops=FILES["stops"] + "D,Dale,60.009,10.05,,,\n")

    main, branch = Strips(read_feed(folder, WEDNESDAY).timetable).all

    assert (list(main), list(branch)) == (["A", "B", "C"], ["B", "D"])
    assert max(main.values()) < min(branch.values())
