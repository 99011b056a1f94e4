"""The tabs under the train graph, for the meet in the terminal."""

import csv
import io
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.async_api import expect

from railstitch.formats.results import write_lineups
from railstitch.model.briefing import Deviation
from railstitch.model.layout import Closure
from railstitch.model.punctuality import Comparison, PlannedCall, Punctuality, Score
from tests.console.reading import cells, open_tab, saved
from tests.railways import TIME_ZONE, clock, with_area

pytestmark = [pytest.mark.slow, pytest.mark.asyncio(loop_scope="module")]


def with_briefing(outcome, **fields):
    return replace(outcome, briefing=replace(outcome.briefing, **fields))


async def test_before_and_after_gives_both_desks_times_the_plan_and_the_cuts(show, briefed):
    page = await show(*briefed())
    panel = page.locator("#matching")

    await expect(panel.locator(".summary")).to_have_text(
        "Alone, the desks differed on 1 of 4 crossings, by up to 5 min. In the plan they match."
    )
    await expect(cells(panel, 3)).to_have_text(["Cut", "Plan"])
    await panel.locator(".chart-item:has(.chart-rung) .chart-matched").click()

    await expect(panel.locator(".chart-tip div")).to_contain_text(
        ["T1 alone: Mon 10:28", "Y alone: Mon 10:33", "5 min apart", "Plan: Mon 10:33"]
    )
    await expect(page.locator(".times h2")).to_have_text("C7")
    await expect(panel.get_by_role("row", selected=True)).to_contain_text("blocked by train C7")


async def test_a_terminals_tracks_show_work_holds_and_closures_and_zoom(show, briefed):
    railway, outcome = briefed()
    closure = Closure(track="t2", start=clock("10:34"), end=clock("12:00"), reason="Tamping")
    page = await show(with_area(railway, "Y", closures=(closure,)), outcome)
    panel = await open_tab(page, "Tracks")
    chart, hours = panel.get_by_role("application"), panel.locator(".chart-hour")

    await expect(panel.locator(".chart-row")).to_have_text(["t1", "t2"])
    await expect(panel.locator(".chart-work-name")).to_have_text("Crew change")
    await expect(panel.locator(".chart-item .chart-hold")).to_have_count(1)
    await expect(panel.locator(".chart-closed")).to_have_text("Closed: Tamping")
    await chart.press("n")
    await expect(panel.locator(".chart-tip")).to_contain_text("Z1On t1 Mon 10:24 to 10:37")

    whole = await hours.all_text_contents()
    await chart.press("+")
    await expect(hours.first).not_to_have_text(whole[0])
    await panel.get_by_role("button", name="Fit").click()
    await expect(hours).to_have_text(whole)
    await panel.get_by_label("Place").select_option(label="T2 · A - B")
    await expect(panel.locator(".chart-row")).to_have_text(["main", "loop"])


async def test_a_saved_chart_needs_no_style_sheet(show, briefed):
    page = await show(*briefed())
    panel = await open_tab(page, "Tracks")

    name, text = await saved(page, panel.get_by_role("button", name="SVG"))

    picture = ElementTree.fromstring(text)
    assert name == "track-occupation-y.svg"
    assert {"Track occupation: Y", "t1", "Z1", "Crew change"} <= set(picture.itertext())
    assert picture.find(".//*[@class='chart-work']").get("fill") == "rgb(207, 34, 51)"


async def test_line_ups_sort_and_filter(show, briefed):
    page = await show(*briefed())
    panel = await open_tab(page, "Line-ups")

    await expect(cells(panel, 2)).to_have_text(["Mon 10:22", "Mon 10:22", "Mon 10:33", "Mon 10:38"])
    await panel.get_by_role("button", name="Apart").click()
    await expect(panel.locator("[aria-sort=descending]")).to_have_text("Apart")
    await expect(panel.locator("tbody tr").first.locator("td")).to_have_text(
        ["T1-Y", "Mon 10:33", "C7", "1", "Y", "T1", "Mon 10:33", "Mon 10:28", "5 min", ""]
    )
    await panel.get_by_role("searchbox").fill("z1 t2")
    await expect(cells(panel, 2)).to_have_text(["Mon 10:38"])
    await expect(panel).to_contain_text("1 of 4 rows")


async def test_a_download_has_the_cells_of_lineups_csv_on_the_night_that_the_clocks_go_back(
    show, meet, tmp_path
):
    railway, outcome = meet('=HYPERLINK("x",1)', " -é\n@2", at=clock("01:30", 244))
    write_lineups(outcome.plan, TIME_ZONE, tmp_path / "lineups.csv")
    page = await show(railway, outcome)
    panel = await open_tab(page, "Line-ups")

    await expect(cells(panel, 2)).to_contain_text(["Sun 01:52 CDT", "Sun 01:03 CST"])
    name, text = await saved(page, panel.get_by_role("button", name="CSV"))

    ours = [row[:6] for row in csv.reader(io.StringIO(text))]
    theirs = list(csv.reader(io.StringIO((tmp_path / "lineups.csv").read_text(encoding="utf-8"))))
    assert (name, sorted(ours)) == ("line-ups.csv", sorted(theirs))
    assert {row[2][0] for row in ours[1:]} == {"'"}


async def test_later_departures_stand_above_zero_and_earlier_ones_below(show, briefed):
    railway, outcome = briefed()
    deviations = [
        Deviation(train=train, area="Y", projected=clock(projected), planned=clock(planned))
        for train, projected, planned in (("C7", "10:38", "10:33"), ("Z1", "10:28", "10:38"))
    ]
    page = await show(railway, with_briefing(outcome, deviations=tuple(deviations)))
    panel = await open_tab(page, "Deviations")

    await expect(cells(panel)).to_have_text(
        ["Y", "Group 1: later", "1", *["10 min"] * 3, "Y", "Group 2: earlier", "1", *["5 min"] * 3]
    )
    early, late = await panel.locator(".chart-item .chart-bar").evaluate_all(
        "bars => bars.map(bar => [bar.y.baseVal.value, bar.height.baseVal.value])"
    )
    assert (sum(late), late[1]) == pytest.approx((early[0], 2 * early[1]), abs=0.01)


async def test_crew_calls_dwell_delay_and_holds_are_the_briefings(show, briefed):
    page = await show(*briefed())

    crews = await open_tab(page, "Crew calls")
    await expect(cells(crews)).to_have_text(
        ["Mon 08:56", "Z1", "Y", "B", "t1", "Mon 10:26", "Mon 10:36", "0"]
    )
    dwell = await open_tab(page, "Dwell")
    await expect(cells(dwell)).to_have_text(["Y", "2", "10 min", "15 min", "5 min", "3 min", ""])
    delay = await open_tab(page, "Delay")
    await expect(delay.locator("tbody tr").first).to_have_text("C7Coal5 min5 min5.00")
    await expect(delay.locator(".minor tbody tr").first).to_have_text("Coal15 min5 min5.00")
    await delay.get_by_role("combobox").select_option("area")
    await expect(delay.locator(".minor tbody tr").first).to_have_text("Y25 min5 min5.00")
    await expect(cells(await open_tab(page, "Holds"), 7).first).to_have_text("to meet train Z1")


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
async def test_punctuality_stands_beside_todays_practice(show, briefed, theirs, row):
    railway, outcome = briefed()
    own = Score(cost=50, punctuality=Punctuality(on_time=4, late=0, very_late=0))
    comparison = Comparison(plan=own, practice=theirs, failure="trains A and B block each other")
    at = {"area": "Y", "place": "B", "platform": "t1", "arrival": clock("10:26")}
    calls = tuple(
        PlannedCall(train=train, timetabled_arrival=clock(due), departure=clock("10:36"), **at)
        for train, due in (("Z1", "10:26"), ("C7", "10:24"))
    )
    page = await show(railway, with_briefing(outcome, calls=calls), comparison=comparison)
    panel = await open_tab(page, "Punctuality")

    await expect(page.locator("#practice tbody tr:not(.under) > *")).to_have_text(
        ["This plan", "50.00", "4 (100%)", "0 (0%)", "0 (0%)", "Today's practice", *row]
    )
    await expect(cells(panel.get_by_role("grid"), 5)).to_have_text(["2 min"])
    await panel.get_by_role("checkbox").check()
    await expect(cells(panel.get_by_role("grid"), 5)).to_have_text(["2 min", "0"])
